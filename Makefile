# make replicate   runs every bundled study whose data is there; reports go to output/
# make test        checks the formatting, the lint and the types, and runs the tests
# make build       makes bin/roy work
# make data        downloads the data of the studies that is not bundled
# make stage STUDY=nls-young-men STAGE=returns.normal    recomputes one stage
# make verify      recomputes every bundled study, and compares it with its lock file
# make lock        writes those lock files anew
# make same-bits   compares every method across threads, processors, JDKs, locales and runners
# make cluster     starts Flink on this machine; make cluster-stop ends it
# make dist        builds target/roy-VERSION.tar.gz; make install PREFIX=~/.local installs it
# make bench       measures the figures in the docs; BENCH=Scaling runs one program
# make audit       runs the long recovery tests, and measures the coverage in the docs; AUDIT=real runs one part
# make format      formats the Java sources
# make clean       removes what the build made; stored results and reports stay
#
# FLAGS goes to roy, as in: make replicate FLAGS="--profile full"

MVN ?= mvn
PREFIX ?= /usr/local
MAVEN := $(MVN) --batch-mode --no-transfer-progress -Dstyle.color=never
MODULES := data econometrics provenance reports stages pipelines benchmarks
BENCH ?= Kernels ReadingSpeed MteSpeed MteDesignSpeed IdleSpeed FactorSpeed LearningSpeed LearningSolver EquilibriumSpeed LinearSpeed GridSpeed WholeRuns BeyondMemory SchoolingSpeed Scaling ReplicateSpeed
# The quick studies of real data come first, so that there is something to read within seconds.
QUICK := $(wildcard $(patsubst %,studies/%.toml,labor-supply student-aid textbooks tracking probation pisa maimonides school-vouchers college-premium school-inputs))
STUDIES := $(QUICK) $(filter-out $(QUICK),$(sort $(wildcard studies/*.toml)))
BUILT := pipelines/target/.built

# A build without the linter must not pass for one with it, nor an old library for a present one.
OUTDATED := $(BUILT) pipelines/target/roy.jsa pipelines/target/duckdb.zip pipelines/target/lib cluster/target/flink $(addsuffix /target/classes,$(MODULES))

# Folders are listed too, so that removing a file causes a build.
SOURCES := $(wildcard pom.xml */pom.xml bin/*) $(shell find $(addsuffix /src/main,$(wildcard $(MODULES))))

.PHONY: build test replicate data stage verify lock same-bits cluster cluster-stop dist install bench audit format clean

build: $(BUILT)

$(BUILT): $(SOURCES)
	@echo "Building Roy"
	@rm -rf $(OUTDATED)
	@$(MAVEN) --quiet package -Pquick
	@sh dist/warm-up .
	@touch $@

test:
	@rm -rf $(OUTDATED)
	$(MAVEN) spotless:check verify $(TESTS)
	@sh dist/warm-up .
	@touch $(BUILT)

replicate: build
	bin/roy run --skip-missing $(FLAGS) $(STUDIES)

data: build
	bin/roy fetch $(STUDIES)

stage: build
	@test -n "$(STUDY)" -a -n "$(STAGE)" || { echo "Usage: make stage STUDY=name STAGE=name" >&2; exit 2; }
	bin/roy run --stage "$(STAGE)" --force $(FLAGS) "$(if $(filter %.toml,$(STUDY)),$(STUDY),studies/$(STUDY).toml)"

verify lock: build
	bin/roy $@ --skip-missing $(FLAGS) $(STUDIES)

same-bits: build
	benchmarks/same-bits

cluster: build
	@cluster/local start

cluster-stop:
	@cluster/local stop

dist: build
	@dist/assemble

install: dist
	@dist/install "$(DESTDIR)$(PREFIX)"

bench: build
	@for program in $(BENCH); do \
	  "$${JAVA_HOME:+$$JAVA_HOME/bin/}java" -XX:MaxRAMPercentage=50 -XX:+UseParallelGC -XX:MaxVectorSize=32 \
	    $(if $(wildcard /sys/kernel/mm/transparent_hugepage),-XX:+UseTransparentHugePages) $(JAVA_OPTS) \
	    -cp 'benchmarks/target/classes:benchmarks/target/lib/*:pipelines/target/roy.jar:pipelines/target/lib/*' \
	    roy.benchmarks.$$program || exit; echo; \
	done

audit: build
	benchmarks/audit $(AUDIT)
	$(if $(AUDIT),,$(MAKE) test TESTS=-Precovery)

format:
	$(MAVEN) --quiet spotless:apply

clean:
	rm -rf target cluster/target $(addsuffix /target,$(MODULES))
