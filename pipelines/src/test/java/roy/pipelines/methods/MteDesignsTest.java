package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.ColumnSummary;
import roy.data.Table;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** Marginal returns with districts, lotteries and the options that go with them. */
class MteDesignsTest {
  /**
   * The MTE is 0.3 + 0.2x − 0.4Φ⁻¹(u). Districts and w move the choice, and both outcomes alike.
   */
  private static final String STUDY =
      """
      seed = 1
      [data.d]
      simulate = "covariates"
      rows = 6000
      covariates = { x = {}, w = {}, z = {}, v = {}, e = {}, a = {} }
      [sample.s]
      sql = '''
      select x, w, z, id % 25 as district, first(a) over (partition by district order by id) as level,
        0.3 * x + 0.2 * w + z + 0.4 * level > v as s, level + 0.5 * w + 0.1 * x + 0.1 * v + 0.3 * e + s::integer * (0.3 + 0.2 * x - 0.4 * v) as y
      from d order by id'''
      export = "csv"
      [model.m]
      method = "mte"
      sample = "s"
      outcome = "y ~ x | district"
      common = "w"
      choice = "s ~ x + w + z | district"
      link = "probit"
      estimators = ["two_step", "local_iv", "polynomial", "separate"]
      bootstrap = 0
      """;

  private Workspace work;

  @BeforeEach
  void open(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"probit", "logit", "linear"})
  void absorbedEffectsAndCommonControlsHaveTheRegressionsOfR(String link) throws Exception {
    work.study(STUDY + "[sample.p]\nsql = 'select propensity from m'\nexport = 'csv'")
        .run("--set", "model.m.link=" + link)
        .expect(0);
    double[] expected =
        work.r(
                "d <- read.csv('"
                    + work.output("samples/s-simulated.csv")
                    + "'); d$s <- as.numeric(d$s %in% c('true', 1)); link <- '"
                    + link
                    + "'\n"
                    + """
        f <- s ~ x + w + z + factor(district); tight <- list(epsilon = 1e-13, maxit = 99)
        first <- if (link == 'linear') lm(f, d) else glm(f, binomial(link), d, control = tight)
        d$p <- pmin(1, pmax(0, fitted(first))); t <- predict(glm(f, binomial('probit'), d, control = tight))
        b <- coef(lm(y ~ x * p + I(p^2 - p) + I(p^3 - p) + w + factor(district), d))
        h <- coef(lm(y ~ x * s + I(-s * dnorm(t) / pnorm(t)) + I((1 - s) * dnorm(t) / pnorm(-t)) + w + factor(district), d))
        data.frame(v = c(coef(first)['z'], d$p[1], b['p'] + b['x:p'] * mean(d$x), h['s'] + h['x:s'] * mean(d$x), h[4] - h[5],
          if (link == 'linear') 0 else sqrt(vcov(first)['z', 'z'])))
        """)
            .numbers("v");
    Estimates found = work.estimates("m");
    assertArrayEquals(
        expected,
        new double[] {
          found.value("propensity", "z"),
          work.csv("samples/p-simulated.csv").numbers("propensity")[0],
          found.value("polynomial", "ate"),
          found.value("two_step", "ate"),
          found.value("two_step", "selection_slope"),
          link.equals("linear") ? 0 : found.get("propensity", "z").error()
        },
        1e-5);
  }

  @Test
  void chosenEffectsTrimmingAndPoliciesRecoverTheirTruth() throws IOException {
    work.study(
            STUDY
                + """
        late = [[0.2, 0.4]]
        at.high = { x = 1 }
        [model.trimmed]
        extends = "m"
        trim = true
        support = [0.1, 0.6]
        estimators = ["two_step", "separate"]
        [policy.nearer]
        model = "m"
        set = { z = "z + 0.3" }
        """)
        .run("--set", "model.m.bootstrap=20")
        .expect(0, "All ");
    double late = 0.3 - 0.4 * (0.27996 - 0.38634) / 0.2;
    for (String estimator : List.of("two_step", "local_iv", "polynomial", "separate")) {
      near(late, work.estimates("m").get(estimator, "late_0.2_0.4"));
      near(0.5, work.estimates("m").get(estimator + "_at.high", "mte_0.50"));
      assertTrue(work.estimates("nearer").get(estimator, "prte").error() > 0);
    }
    near(
        0.5 - 0.4 * (0.17550 - 0.38634) / 0.5,
        work.estimates("trimmed").get("two_step_at.high", "ate"));
  }

  private static void near(double truth, Estimate found) {

    assertTrue(found.error() > 0 && found.error() < 0.1, found.toString());
    assertEquals(truth, found.value(), 4 * found.error());
  }

  @ParameterizedTest
  @ValueSource(strings = {"clusters", "bootstrap", "dummies", "absorbed"})
  void smallDistrictsHaveStandardErrors(String name) throws IOException {
    String output =
        work.sharedCase("returns/district-" + name)
            .run("--set", "model.m.bootstrap=10")
            .expect(0)
            .err();
    assertFalse(output.contains("replicates failed"), output);
    assertEquals(
        name.equals("dummies") || name.equals("absorbed"),
        output.contains("15 rows left out"),
        output);
    assertTrue(
        work.estimates("m").get(name.equals("absorbed") ? "local_iv" : "polynomial", "ate").error()
            > 0);
  }

  @Test
  void theLosersOfALotteryHaveAPropensityOfZero() throws IOException {
    work.sharedCase("returns/lottery-one-sided")
        .run(
            "--set",
            "model.m.bootstrap=30",
            "--set",
            "model.m.estimators=['polynomial', 'normal', 'separate', 'local_iv']")
        .expect(0, "no choice");
    for (String estimator : List.of("polynomial", "normal", "separate")) {
      Estimate ate = work.estimates("m").get(estimator, "ate");
      assertEquals(0.3, ate.value(), 3 * ate.error(), estimator);
    }
  }

  @Test
  void aPlainLotteryHasBoundsAndItsStrataDoNotIdentifyACurve() throws Exception {
    String lottery =
        """
      [data.d]
      simulate = "covariates"
      rows = 8000
      covariates = { o = { share = 0.5 }, v = {}, e = {} }
      [sample.s]
      sql = "select o, id % 40 as g, (o = 1 and v < 0.25)::int as d, (e + (o = 1 and v < 0.25)::int * (0.5 - v) > 0)::int as y from d"
      export = "csv"
      [model.m]
      method = "mte"
      sample = "s"
      outcome = "y ~ 1"
      choice = "d ~ o"
      estimators = ["bounds"]
      bootstrap = 0
      bounds = { basis = [{ knots = "propensities" }] }
      [model.strata]
      method = "mte"
      sample = "s"
      outcome = "y ~ 1 | g"
      choice = "d ~ o | g"
      estimators = ["two_step"]
      bootstrap = 0
      """;
    work.study(lottery).run().expect(0, "Do not rely on this", "sampling noise");
    // Without always-takers, the effect on the treated is Wald's ratio.
    Table rows = work.csv("samples/s-simulated.csv");
    ToDoubleFunction<String> rise =
        name ->
            ColumnSummary.of(rows.filter(row -> rows.numbers("o")[row] == 1).column(name)).mean()
                - ColumnSummary.of(rows.filter(row -> rows.numbers("o")[row] == 0).column(name))
                    .mean();
    for (String end : List.of("tt_lower", "tt_upper")) {
      assertEquals(
          rise.applyAsDouble("y") / rise.applyAsDouble("d"),
          work.estimates("m").value("bounds", end),
          1e-5);
    }
  }
}
