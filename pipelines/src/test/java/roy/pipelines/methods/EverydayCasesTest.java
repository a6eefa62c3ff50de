package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Column;
import roy.data.Table;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.linear.Periods;

/**
 * Ordinary designs, whose right values are the simulation's or those of fixest, did, rdrobust, plm,
 * survival and clubSandwich.
 */
class EverydayCasesTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  /** Each value is given to its last digit, and a standard error may follow it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "estimators/first-term; product sensitivity controlled 0.503",
        "estimators/text-months; text event_study 1 2.04, text event_study 4 5.03",
        "estimators/missing-year; m event_study 1 1.97, m event_study 2 2.95, m event_study 3 4.00",
        "estimators/value-added; named_n levels n -0.0268, baseline lagged_score later_size -0.0224, baseline lagged_score n 1000",
        "estimators/cr2-interval; m degrees_of_freedom treated 2.28",
        "estimators/whole-scores; m effect conventional 0.2258 0.1041, m fit bandwidth 3.48",
        "estimators/long-stayers; m coefficients lag1 0.543 0.070, m coefficients x 0.280 0.033",
        "estimators/calendar-slopes; m coefficients year 0.2241 0.0389",
        "estimators/logit-missing; m coefficients miles -0.9836",
        "returns/bounds-skewed; m worst_case.all lower_0.1 9099, m worst_case.all upper_0.5 30020"
      })
  void aCaseHasItsRightValues(String name, String values) throws IOException {
    work.sharedCase(name).run().expect(0);
    for (String value : values.split(", ", -1)) {
      String[] parts = value.split(" ", -1);
      Estimate found = work.estimates(parts[0]).get(parts[1], parts[2]);
      for (int k = 3; k < parts.length; k++) {
        assertEquals(
            Double.parseDouble(parts[k]),
            k == 3 ? found.value() : found.error(),
            0.55 * new BigDecimal(parts[k]).ulp().doubleValue(),
            value);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "estimators/logit-separation; 1; Perfect separation: sibling",
        "estimators/single-precision; 0; absorbed: Dropped as collinear with the fixed effects or other terms: ltuition",
        "estimators/absorbed-control; 0; weighted2: Dropped as collinear with the fixed effects or other terms: area2",
        "returns/control-function-tt; 2; inconsistent where schooling has only two values",
        "returns/nonparametric-binary; 2; The quantile function is inconsistent"
      })
  void aCaseHasItsMessage(String name, int status, String message) throws IOException {
    work.sharedCase(name).run().expect(status, message);
  }

  @Test
  void leesBoundsLieRoundNoEffectWithinStrata() throws IOException {
    work.sharedCase("estimators/lee-strata").run().expect(0);
    assertEquals(-0.05, work.estimates("m").value("trimmed_lower", "score"), 0.05);
    assertEquals(0.05, work.estimates("m").value("trimmed_upper", "score"), 0.05);
  }

  @Test
  void theDensityOfClusteredPupilsIsThatOfTheirSchools() throws IOException {
    work.sharedCase("estimators/density-clustered").run().expect(0);
    Estimate schools = work.estimates("one_row_each").get("density", "log_jump");
    assertEquals(schools.value(), work.estimates("pupils").value("density", "log_jump"), 1e-9);
    assertEquals(0.17, work.estimates("pupils").value("density", "p"), 0.03);
  }

  @Test
  void theFuzzyBandwidthOfRdrobustIsAnOption() throws IOException {
    work.sharedCase("estimators/fuzzy-bandwidth")
        .run("--set", "model.m.bandwidth_for=effect")
        .expect(0);
    assertEquals(0.268, work.estimates("m").value("fit", "bandwidth"), 5e-4);
    assertEquals(0.409, work.estimates("m").value("fit", "bias_bandwidth"), 5e-4);
  }

  @Test
  void satterthwaitesDegreesOfFreedomAreThoseOfTheFullMatrices() throws Exception {
    double[] expected =
        work.r(
                """
        set.seed(3); n <- 150; d <- data.frame(g = sample(12, n, TRUE), f = sample(5, n, TRUE), x = rnorm(n), w = runif(n) + 0.5)
        d$t <- (d$g <= 3) * 1; d$y <- rnorm(n); write.csv(d, 'd.csv', row.names = FALSE)
        X <- model.matrix(~ x + t + factor(f), d) * sqrt(d$w); M <- diag(n) - X %*% solve(crossprod(X), t(X))
        data.frame(v = sapply(2:3, function(j) { a <- (X %*% solve(crossprod(X)))[, j]
          G <- sapply(1:12, function(g) { i <- d$g == g; e <- eigen(M[i, i]); M[, i] %*% e$vectors %*% (t(e$vectors) %*% a[i] / sqrt(e$values)) })
          sum(G^2)^2 / sum(crossprod(G)^2) }))
        """)
            .numbers("v");
    work.study(
            "[data.d]\npath = 'd.csv'\n[model.m]\nsample = 'd'\nmethod = 'regression'\nformula = 'y ~ x + t | f'\nweights = 'w'\ncluster = 'g'\ncluster_correction = 'cr2'")
        .run()
        .expect(0);
    assertArrayEquals(expected, work.estimates("m").values("degrees_of_freedom"), 1e-8);
  }

  @Test
  void cr2HasItsSizeWithThreeTreatedSchools() throws IOException {
    work.study(Files.readString(Workspace.ROOT.resolve("benchmarks/audits/few-treated.toml")));
    work.roy(work.arguments("audit", "--samples", "200", "--model", "cr2")).expect(0);
    Table all = work.csv("audit.csv");
    assertEquals(
        0.95,
        all.filter(
                row ->
                    all.text("term", row).equals("treated")
                        && all.text("group", row).equals("coefficients"))
            .numbers("coverage")[0],
        3 * Math.sqrt(0.95 * 0.05 / 200));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "2019m11 2019m12 2020m2; 0 1 3",
        "2019Q4 2020Q1 2021Q1; 0 1 5",
        "2019-11-30 2020-01-31 2019-12-31; 0 2 1",
        "Nov2019 Jan2020 Dec2019; 0 2 1",
        "201911 201912 202002; 0 1 3",
        "2018-19 2019-20 2021-22; 0 1 3",
        "wave9 wave10 wave12; 0 1 3",
        "1996 1998 2002; 0 1 3",
        "2019.5 2019.75 2020.25; 0 1 3"
      })
  void timesAreCountedInTheirOwnUnit(String times, String expected) {
    assertEquals(
        expected,
        IntStream.of(
                Periods.count(
                        times.matches("[\\d. ]+")
                            ? Column.ofNumbers(
                                "t",
                                Stream.of(times.split(" ", -1))
                                    .mapToDouble(Double::parseDouble)
                                    .toArray())
                            : Column.ofTexts("t", times.split(" ", -1)))
                    .orElseThrow())
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(" ")));
  }
}
