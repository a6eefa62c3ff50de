# make replicate   runs every bundled study whose data is there; reports go to output/
# make test        checks the formatting, the lint and the types, and runs the tests
# make build       makes bin/roy work
# make data        downloads the data of the studies that is not bundled
# make stage STUDY=nls-young-men STAGE=returns.normal    recomputes one stage
# make bench       measures the figures in the docs; BENCH=Scaling runs one program
# make format      formats the Java sources
# make clean       removes what the build made; stored results and reports stay
#
# FLAGS goes to roy, as in: make replicate FLAGS="--profile full"

MVN ?= mvn
MAVEN := $(MVN) --batch-mode --no-transfer-progress -Dstyle.color=never
MODULES := data econometrics provenance reports stages pipelines benchmarks
BENCH ?= FactorSpeed LearningSpeed EquilibriumSpeed LinearSpeed SchoolingCoverage Scaling BandwidthBias MonteCarlo
STUDIES := $(sort $(wildcard studies/*.toml))
BUILT := pipelines/target/.built

# Folders are listed too, so that removing a file causes a build.
SOURCES := pom.xml $(addsuffix /pom.xml,$(MODULES)) $(shell find $(addsuffix /src/main,$(MODULES)))

.PHONY: build test replicate data stage bench format clean

build: $(BUILT)

$(BUILT): $(SOURCES)
	@echo "Building Roy"
	@rm -rf pipelines/target/lib
	@$(MAVEN) --quiet package -Dmaven.test.skip=true
	@touch $@

test:
	@rm -rf pipelines/target/lib $(BUILT)
	$(MAVEN) spotless:check package
	@touch $(BUILT)

replicate: build
	bin/roy run --skip-missing $(FLAGS) $(STUDIES)

data: build
	bin/roy fetch $(STUDIES)

stage: build
	@test -n "$(STUDY)" -a -n "$(STAGE)" || { echo "Usage: make stage STUDY=name STAGE=name" >&2; exit 2; }
	bin/roy run --stage "$(STAGE)" --force $(FLAGS) "$(if $(filter %.toml,$(STUDY)),$(STUDY),studies/$(STUDY).toml)"

bench: build
	@for program in $(BENCH); do \
	  "$${JAVA_HOME:+$$JAVA_HOME/bin/}java" -XX:MaxRAMPercentage=50 -XX:+UseParallelGC \
	    -cp 'benchmarks/target/classes:pipelines/target/roy.jar:pipelines/target/lib/*' \
	    roy.benchmarks.$$program || exit; echo; \
	done

format:
	$(MAVEN) --quiet spotless:apply

clean:
	rm -rf target $(addsuffix /target,$(MODULES))
