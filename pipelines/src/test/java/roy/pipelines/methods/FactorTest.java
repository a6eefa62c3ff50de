package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Column;
import roy.data.Csv;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** Whole studies of the method factor, on data whose truth is known. */
class FactorTest {
  private static final String FACTORS =
      """
      covariates.z = { mean = 0, sd = 1 }
      covariates.x = { mean = 0, sd = 1 }
      choice = "s"
      factors.a = { weights = [0.8, 0.2], means = [-0.3, 1.2], variances = [0.15, 0.6] }
      factors.b = { weights = [0.5, 0.5], means = [-0.6, 0.6], variances = [0.08, 0.08] }
      measurements.m1 = { loadings = { a = 1 }, sigma = 0.5, coefficients = { z = 0.2 }, missing = 0.2 }
      measurements.m2 = { loadings = { a = 0.8 }, sigma = 0.5 }
      """;

  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private double truth(String group, String term) throws IOException {
    Table recovery = work.csv("recovery.csv");
    return recovery.filter(
            r ->
                (recovery.text("group", r) + " " + recovery.text("term", r))
                    .equals(group + " " + term))
        .numbers("truth")[0];
  }

  private void skewedAndBimodal(int rows) throws IOException {
    work.study(
        "[data.d]\nsimulate = 'factor'\nrows = "
            + rows
            + "\n"
            + FACTORS
            + """
            measurements.m3 = { loadings = { a = 1.2 }, binary = true }
            outcomes.y1.equations = [
              { loadings = { a = 0.3, b = 1 }, sigma = 0.3 },
              { loadings = { a = 0.6, b = 0.5 }, sigma = 0.4, coefficients = { x = 0.3 } }]
            outcomes.y2.equations = [
              { loadings = { a = -0.2, b = 1.2 }, sigma = 0.4 },
              { loadings = { a = 0.9, b = 0.7 }, sigma = 0.3, coefficients = { "(Intercept)" = 0.4, x = 0.4 } }]
            cost = { coefficients = { "(Intercept)" = 0.4, z = 0.7 }, loadings = { a = 0.7, b = -2 }, sigma = 1.2 }
            [model.m]
            method = "factor"
            sample = "d"
            factors = ["a", "b"]
            measurements = { m1 = { formula = "m1 ~ z" }, m2 = {}, m3 = { binary = true } }
            outcomes = { y1 = { ages = [20, 21] }, y2 = { ages = [22, 23] } }
            outcome_covariates = "x"
            choice = "s ~ z"
            chains = 2
            burn_in = 1000
            iterations = 2000
            counterfactual_draws = 100
            compare = false
            [policy.cheaper]
            model = "m"
            set = { z = "z - 0.5" }
            """);
    work.run().expect(0);
    work.assertRecovered(300, group -> true);
  }

  @Test
  void skewedAndBimodalFactorsAreRecoveredInASmallSample() throws IOException {
    skewedAndBimodal(2000);
  }

  @Tag("recovery")
  @Test
  void skewedAndBimodalFactorsGiveBackTheJointDistributionOfOutcomes() throws IOException {
    skewedAndBimodal(24000);
    // Var(Y0) = 0.01 × 0.6 + 2.2² × 0.44 + 0.25, and so on: the factors' variances are 0.6 and
    // 0.44.
    double correlation =
        (0.15 * 0.6 + 2.64 * 0.44)
            / Math.sqrt((0.006 + 4.84 * 0.44 + 0.25) * (2.25 * 0.6 + 1.44 * 0.44 + 0.49 + 0.25));
    assertEquals(correlation, truth("utility", "correlation"), 0.012);
    Estimates found = work.estimates("m");
    assertEquals(correlation, found.value("utility", "correlation"), 0.04);
    assertEquals(
        truth("utility", "share_who_gain"), found.value("utility", "share_who_gain"), 0.03);
    assertTrue(found.get("skewness", "a").low() > 0.8);
    Table density = work.csv("figures/m-factors.csv");
    assertTrue(
        height(density, 0) < 0.5 * Math.min(height(density, -0.6), height(density, 0.6)),
        "b has two modes");
  }

  private static double height(Table figure, double x) {
    Table near =
        figure.filter(
            row ->
                figure.text("series", row).equals("b")
                    && Math.abs(figure.numbers("x")[row] - x) < 0.04);
    return near.numbers("y")[0];
  }

  @Tag("recovery")
  @Test
  void fourPeriodsRevealAThirdFactorAndThatPeopleDoNotKnowIt() throws IOException {
    work.study(
        "[data.d]\nsimulate = 'factor'\nrows = 2500\n"
            + FACTORS
            + """
            factors.c = { variance = 0.4, known = false }
            outcomes.y1.equations = [{ loadings = { a = 0.3, b = 1 }, sigma = 0.3 }, { loadings = { a = 0.4, b = 1.1 }, sigma = 0.3 }]
            outcomes.y2.equations = [{ loadings = { a = 0.3, b = 0.9, c = 1 }, sigma = 0.3 }, { loadings = { a = 0.5, b = 1.2, c = 0.7 }, sigma = 0.3 }]
            outcomes.y3.equations = [{ loadings = { a = 0.2, b = 0.4, c = 0.9 }, sigma = 0.3 }, { loadings = { a = 0.6, b = 0.6, c = 1.2 }, sigma = 0.3 }]
            outcomes.y4.equations = [{ loadings = { a = 0.1, b = 1, c = 0.5 }, sigma = 0.3 }, { loadings = { a = 0.7, b = 0.9, c = 1.4 }, sigma = 0.3 }]
            index = { coefficients = { z = 0.8 }, loadings = { a = 0.8, b = 0.7 } }
            [model.m]
            method = "factor"
            sample = "d"
            factors = { a = {}, b = {}, c = { components = 1, known = false } }
            measurements = { m1 = { formula = "m1 ~ z" }, m2 = {} }
            outcomes = ["y1", "y2", "y3", "y4"]
            choice = "s ~ z"
            chains = 2
            burn_in = 600
            iterations = 1200
            """);
    work.run().expect(0, "The cost of schooling has no scale");
    work.assertRecovered(200, group -> true);
    Estimates found = work.estimates("m");
    List<String> rivals =
        found.groups().stream().filter(group -> group.startsWith("rival.")).toList();
    assertTrue(
        rivals.containsAll(
            List.of(
                "rival.factors_1",
                "rival.factors_2",
                "rival.knows_a_and_b_and_c",
                "rival.knows_a_and_c",
                "rival.knows_b")),
        rivals.toString());
    rivals.forEach(
        rival -> assertTrue(found.value(rival, "bic") > found.value("fit", "bic"), rival));
    assertTrue(found.value("rival.factors_1", "joint_1_p") < 0.001);
    assertFalse(
        found.get("utility", "net_return_upper").exists() || found.has("switching.informed"));
  }

  @Test
  void anOrderedChoiceAndStateDependenceAreRecovered() throws IOException {
    work.study(
        """
        [data.d]
        simulate = "factor"
        rows = 4000
        covariates.z = { mean = 0, sd = 1 }
        covariates.q = { share = 0.5 }
        choice = "s"
        factors.a = { variance = 0.8 }
        measurements.m1 = { loadings = { a = 1 }, sigma = 0.5 }
        measurements.m2 = { loadings = { a = 0.8 }, sigma = 0.5 }
        outcomes.job1 = { binary = true, equations = [{ loadings = { a = 0.3 } }, { loadings = { a = 0.5 } }, { coefficients = { "(Intercept)" = 0.5 } }] }
        outcomes.job2 = { binary = true, after = "job1", equations = [
          { coefficients = { "(Intercept)" = -0.5 } }, { coefficients = { "(Intercept)" = 0.5 }, loadings = { a = 0.4 } },
          { loadings = { a = 0.6 } }, { coefficients = { "(Intercept)" = 0.8 } },
          { coefficients = { "(Intercept)" = 0.2 } }, { coefficients = { "(Intercept)" = 1 }, loadings = { a = -0.3 } }] }
        index = { coefficients = { "(Intercept)" = 0.6, z = 0.8 }, loadings = { a = 0.8 } }
        thresholds = [{ coefficients = { "(Intercept)" = 1, q = 0.5 } }]
        [model.m]
        method = "factor"
        sample = "d"
        factors.a = { components = 1 }
        measurements = ["m1", "m2"]
        outcomes = { job1 = { binary = true }, job2 = { binary = true, after = "job1" } }
        choice = "s ~ z"
        levels = [0, 1, 2]
        thresholds = "q"
        chains = 2
        burn_in = 500
        iterations = 1500
        compare = false
        """);
    work.run().expect(0);
    work.assertRecovered(60, group -> true);
    assertEquals(0.5, truth("coefficients.threshold_2", "q"));
    Estimates found = work.estimates("m");
    assertTrue(found.get("gains.job2_1_2", "effect_margin").exists());
    // Without a job the index is 0.3a, and at the top level it is 0.5.
    assertEquals(StandardNormal.cdf(0.5) - 0.5, truth("gains.job1_0_2", "effect_all"), 0.01);
    assertFalse(found.get("gains.job1_0_2", "effect_margin").exists());
  }

  @Test
  void withNormalFactorsAndMeasurementsAloneItAgreesWithLavaan()
      throws IOException, InterruptedException {
    Workspace.rPackage("lavaan");
    RandomStream random = RandomStream.of(11, 0);
    int n = 10_000;
    Columns hidden = Columns.of(random.normals(n), random.normals(n), random.normals(n));
    double[][] slopes = {
      {1, 0, 0.3}, {0.8, 0, 0}, {0.6, 0, -0.2}, {0.5, 0.7, 0}, {0.3, 0.9, 0.1}, {-0.4, 0.6, 0}
    };
    List<Column> columns = new ArrayList<>(List.of(Column.ofNumbers("x", hidden.get(2))));
    for (double[] own : slopes) {
      double[] values = Vectors.plus(hidden.times(own), 0.6, random.normals(n));
      columns.add(
          Column.ofNumbers(
              "m" + columns.size(),
              Vectors.map(values, v -> random.uniform() < 0.03 ? Double.NaN : v)));
    }
    work.write("d.csv", Csv.write(Table.of(columns)));
    Table expected =
        work.r(
            """
            fit <- lavaan::sem("a =~ m1 + m2 + m3 + m4 + m5 + m6; b =~ m4 + m5 + m6; a ~~ 0*b; m1 + m2 + m3 + m4 + m5 + m6 ~ x",
                               read.csv("d.csv"), missing = "ml")
            p <- subset(lavaan::parameterEstimates(fit), se > 0)
            data.frame(
              group = with(p, ifelse(op == "=~", "loadings", ifelse(op != "~~", paste0("coefficients.", lhs),
                                     ifelse(lhs %in% c("a", "b"), "factor_variances", "shock_variances")))),
              term = with(p, ifelse(op == "=~", paste0(rhs, ":", lhs), ifelse(op == "~1", "(Intercept)", rhs))),
              estimate = p$est, error = p$se)
            """);
    work.study(
        """
        [data.d]
        path = "d.csv"
        [model.m]
        method = "factor"
        sample = "d"
        factors = { a = { components = 1 }, b = { components = 1 } }
        measurement_covariates = "x"
        chains = 2
        burn_in = 500
        iterations = 4000
        thin = 4
        compare = false
        [model.m.measurements]
        m1.loadings = { a = 1 }
        m2.loadings = { a = "free" }
        m3.loadings = { a = "free" }
        m4.loadings = { a = "free", b = 1 }
        m5.loadings = { a = "free", b = "free" }
        m6.loadings = { a = "free", b = "free" }
        """);
    work.run().expect(0);
    Estimates found = work.estimates("m");
    assertEquals(27, expected.rows());
    for (int row = 0; row < expected.rows(); row++) {
      Estimate ours = found.get(expected.text("group", row), expected.text("term", row));
      double error = expected.numbers("error")[row];
      assertEquals(
          expected.numbers("estimate")[row],
          ours.value(),
          0.25 * error,
          expected.text("term", row));
      assertEquals(1, ours.error() / error, 0.15, expected.text("term", row));
    }
  }

  private static final String MODEL =
      "[data.d]\npath = '"
          + Workspace.GRILICHES
          + "'\n[model.m]\nmethod = 'factor'\nsample = 'd'\niterations = 200\nburn_in = 0\ncompare = false\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          factors = ['a']; measurements = ['iq', 'kww'] | only 2 of the equations
          factors = ['a']; measurements = { iq.loadings.a = 'free', kww = {}, lw = {} } | nothing sets the scale of the factor a
          factors = ['a', 'b']; measurements = ['iq', 'kww', 'lw', 'lw80'] | determine only 6 of the 7
          factors = ['a']; measurements = { iq.loadings.b = 1, kww = {}, lw = {} } | loadings.b is not an option
          factors = ['a']; measurements = ['iq', 'kww', 'lw800'] | Did you mean "lw80"
          factors = ['a']; measurements = { iq = {}, kww = {}, s.binary = true } | s is declared binary
          factors = ['a']; measurements = ['iq', 'kww']; outcomes = ['lw'] | need a choice
          factors = ['a']; measurements = ['iq', 'kww']; outcomes = ['lw']; choice = 's ~ med' | not among its levels
          factors = ['a']; measurements = ['iq', 'kww', 'lw']; cluster = ['year'] | takes people to be independent
          """)
  void aModelThatCannotBeEstimatedIsRefusedWithTheReason(String options, String reason)
      throws IOException {
    work.study(MODEL + options.replace("; ", "\n")).run().expect(2, reason);
  }

  @Test
  void shortChainsAreCalledUnmixedAndMoreChainsReuseTheOld() throws IOException {
    work.study(MODEL + "factors = ['a']\nmeasurements = ['iq', 'kww', 'lw', 'lw80']\nthin = 1\n");
    work.run("--set", "model.m.iterations=20").expect(0, "The chains have not mixed");
    work.run("--set", "model.m.iterations=20", "--set", "model.m.chains=5")
        .expect(0, "computed 1 of 5");
  }

  /** Log earnings are exactly a profile, a price level and a person effect, with a tiny wobble. */
  @Test
  void presentValuesAreImputedInThePricesOfTheBaseYear() throws IOException {
    RandomStream random = RandomStream.of(4, 0);
    TableBuilder men = new TableBuilder().numbers("id", "s", "m1", "m2", "m3");
    TableBuilder years = new TableBuilder().numbers("id", "s", "age", "year", "y");
    double[] effects = random.normals(400);
    for (int i = 0; i < 400; i++) {
      int s = i / 2 % 2;
      double effect = (i % 2 == 0 ? 1 : -1) * effects[i / 2];
      men.row(i, s, effect + random.normal(), effect + random.normal(), effect + random.normal());
      for (int age = 20; age < 26; age++) {
        int year = 1960 + i / 4 % 5 + age;
        years.row(
            i,
            s,
            age,
            year,
            (0.05 + 0.02 * s) * age + 0.1 * (year - 1985) + effect + 0.01 * random.normal());
      }
    }
    work.write("men.csv", Csv.write(men.build()));
    work.write("years.csv", Csv.write(years.build()));
    work.study(
        """
        data.men.path = "men.csv"
        data.years.path = "years.csv"
        [model.m]
        method = "factor"
        sample = "men"
        factors.a = { components = 1 }
        measurements = ["m1", "m2", "m3"]
        outcomes.life = { ages = [20, 39] }
        choice = "s ~ 1"
        discount_rate = 0
        scale = 20
        earnings = { sample = "years", formula = "y ~ age | year", base_year = 1985 }
        iterations = 1000
        compare = false
        """);
    work.run().expect(0, "70.0% of the present value life is imputed");
    Estimates found = work.estimates("m");
    assertEquals(0.07, found.value("profile_1", "age"), 0.001);
    assertEquals(0.05 * 29.5, found.value("utility", "y0_lower"), 0.02);
    assertEquals(0.07 * 29.5, found.value("utility", "y1_upper"), 0.02);
    work.write("years.csv", work.read("years.csv") + "7,1,21,1982,1\n");
    work.run().expect(2, "id 7 has age 21 twice");
  }
}
