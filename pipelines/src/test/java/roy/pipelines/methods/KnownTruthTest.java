package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Table;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** Whole studies whose answer is known from a closed form or from how their data was made. */
class KnownTruthTest {
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  @Test
  void aPolynomialOfDegreeEightInTheYearIsNeitherDroppedNorBlurred() throws IOException {
    // y = (year − 2000)⁸ + 3x, so the raw coefficients are binomial. The noise cancels within each
    // pair of rows.
    StringBuilder csv = new StringBuilder("year,x,y\n");
    for (int i = 0; i < 240; i++) {
      int t = i / 2 % 21 - 10;
      int x = i / 2 % 11;
      csv.append(2000 + t)
          .append(',')
          .append(x)
          .append(',')
          .append((long) Math.pow(t, 8) + 3L * x + (i % 2 == 0 ? 1 : -1))
          .append('\n');
    }
    work.write("d.csv", csv.toString());
    String powers =
        IntStream.rangeClosed(2, 8).mapToObj(k -> " + year^" + k).collect(Collectors.joining());
    work.study(
            "[data.d]\npath = 'd.csv'\n[model.m]\nmethod = 'regression'\nsample = 'd'\nformula = 'y ~ x + year"
                + powers
                + "'\n")
        .run()
        .expect(0, "Warnings: 0");
    Estimates ours = work.estimates("m");
    assertEquals(3, ours.value("coefficients", "x"), 1e-7);
    assertEquals(Math.sqrt(240.0 / 230), ours.value("fit", "sigma"), 1e-7);
    double binomial = 1;
    for (int k = 0; k <= 8; k++) {
      String term = k == 0 ? "(Intercept)" : k == 1 ? "year" : "year^" + k;
      assertEquals(
          1, ours.value("coefficients", term) / (binomial * Math.pow(-2000, 8 - k)), 1e-11, term);
      binomial *= (8.0 - k) / (k + 1);
    }
  }

  @Test
  void theSimulationOfThePaperHasThePublishedEffectsThatItWasNotCalibratedTo() throws IOException {
    String study = Files.readString(Workspace.ROOT.resolve("studies/marginal-returns.toml"));
    work.study(study).run("--set", "model.returns.bootstrap=0").expect(0);
    Table recovery = work.csv("recovery.csv");
    Table published = work.csv("published.csv").filter(row -> row < 6);
    for (int k = 0; k < published.rows(); k++) {
      String term = published.text("term", k);
      Table row =
          recovery.filter(
              r ->
                  (recovery.text("model", r) + recovery.text("group", r) + recovery.text("term", r))
                      .equals("returnsnormal" + term));
      assertEquals(
          published.numbers("published")[k],
          row.numbers("truth")[0],
          term.equals("ate") ? 1e-12 : 0.02,
          term);
      assertEquals(term.equals("ate"), published.text("source", k).contains("calibration target"));
    }
  }

  @Test
  void withADiscreteInstrumentLocalIvsBootstrapKeepsTheCellsAtTheEndsOfTheSupport()
      throws IOException {
    // Through three propensities a local quadratic is the one parabola, as is the polynomial
    // estimator.
    work.study(
        """
        [data.d]
        simulate = "mte"
        rows = 3000
        covariates.z.one_of = { a = 0.3, b = 0.3 }
        selection = { a = -0.8, b = 0.8 }
        untreated = {}
        treated = { "(Intercept)" = 1 }
        [model.m]
        method = "mte"
        sample = "d"
        outcome = "y ~ 1"
        choice = "s ~ a + b"
        estimators = ["local_iv", "polynomial"]
        degree = 1
        """);
    work.run().expect(0, "takes only 3 values");
    Estimate local = work.estimates("m").get("local_iv", "mte_0.50");
    Estimate polynomial = work.estimates("m").get("polynomial", "mte_0.50");
    assertEquals(polynomial.value(), local.value(), 1e-7);
    assertEquals(1, local.error() / polynomial.error(), 0.25);
  }

  @Test
  void theClusterBootstrapIsNotFooledByCopiesOfEachPerson() throws IOException {
    work.roy("init", "mte", work.folder.resolve("study.toml").toString()).expect(0);
    work.write(
        "study.toml",
        work.read("study.toml")
                .replace("rows = 5000", "rows = 1500")
                .replace("bootstrap = 250", "bootstrap = 200\nestimators = ['normal']")
            + "[sample.copies]\nsql = 'select survey.* from survey, range(4)'\n"
            + "[model.copied]\nextends = 'returns'\nsample = 'copies'\ncluster = ['id']\n"
            + "[policy.copied_subsidy]\nmodel = 'copied'\nset = { tuition = 'tuition - 5' }\n"
            + "[policy.nothing]\nmodel = 'returns'\nset = { tuition = 'tuition' }\n"
            + "[model.analytic]\nextends = 'returns'\nbootstrap = 0\n");
    work.run().expect(0, "The policy moves nobody");
    Estimate once = work.estimates("returns").get("normal", "tt");
    Estimate copied = work.estimates("copied").get("normal", "tt");
    assertEquals(once.value(), copied.value(), 1e-8);
    // With 200 replicates a standard error is known to 5%, and a ratio of two to 7%.
    assertEquals(1, once.error() / work.estimates("analytic").get("normal", "tt").error(), 0.2);
    assertEquals(1, copied.error() / once.error(), 0.28);
    assertEquals(
        1,
        work.estimates("copied_subsidy").get("normal", "prte").error()
            / work.estimates("subsidy").get("normal", "prte").error(),
        0.28);
    assertEquals(
        1,
        work.estimates("copied").value("linearity", "degree_2_p")
            / work.estimates("returns").value("linearity", "degree_2_p"),
        0.02);
    assertEquals(0, work.estimates("nothing").value("normal", "enrolment_change"));
    assertEquals(
        work.estimates("subsidy").get("normal", "prte"),
        work.estimates("subsidy").get("normal_sweep", "prte_at_5"));

    // The normal MTE is a line in two parameters, so its band lies between the pointwise one and
    // Scheffé's.
    double critical = work.estimates("returns").value("normal", "uniform_critical_value");
    assertTrue(critical > 2.05 && critical < 2.45 + 0.35, "the critical value is " + critical);
  }
}
