package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Csv;
import roy.data.TableBuilder;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The factor model on the data that researchers have: weighted, rounded, ordinal, and in any units.
 */
class FactorDataTest {
  private static final String BRIEF =
      "chains = 2\nburn_in = 300\niterations = 1000\nthin = 5\ncounterfactual_draws = 40\ncompare = false\n";

  private static final String MODEL =
      """
      [model.m]
      method = "factor"
      sample = "s"
      factors.a = { components = 1 }
      measurements = ["m1", "m2", "m3"]
      outcomes = ["y"]
      outcome_covariates = "x + v"
      choice = "college ~ z + mother"
      """
          + BRIEF;

  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  /**
   * Ability is {@code background} times the mother's standardised schooling plus a standard normal.
   * The gain is 0.2 + 0.3 ability + 0.4 x + 0.3 v, and the cost is 0.5 z plus a standard normal,
   * less {@code taste} times v.
   */
  private void draw(int rows, double background, double taste) throws IOException {
    Random random = new Random(18);
    TableBuilder table =
        new TableBuilder()
            .numbers("ability", "mother", "x", "v", "z", "m1", "m2", "m3", "college", "y");
    for (int i = 0; i < rows; i++) {
      double[] e = DoubleStream.generate(random::nextGaussian).limit(10).toArray();
      double ability = background * e[0] + e[1];
      double gain = 0.2 + 0.3 * ability + 0.4 * e[2] + 0.3 * e[3];
      int college = gain > 0.5 * e[4] - taste * e[3] + e[5] ? 1 : 0;
      table.row(
          ability,
          12 + 2 * e[0],
          e[2],
          e[3],
          e[4],
          ability + 0.6 * e[6],
          ability + 0.6 * e[7],
          ability + 0.6 * e[8],
          college,
          2 + 0.4 * ability + college * gain + 0.4 * e[9]);
    }
    work.write("d.csv", Csv.write(table.build()));
  }

  private Workspace.Result run(String sql, String model) throws IOException {
    return work.study("data.d.path = 'd.csv'\nsample.s.sql = '" + sql + "'\n" + model).run();
  }

  private void assertNear(double truth, String group, String term) throws IOException {
    Estimate found = work.estimates("m").get(group, term);
    assertEquals(truth, found.value(), 3 * found.error(), group + " " + term);
  }

  @Test
  void noAnswerDependsOnTheOriginOrTheUnitsOfACovariate() throws IOException {
    draw(1000, 0, 0);
    String model = MODEL.replace("x + v", "x + v + z + x:z");
    run("from d", model).expect(0);
    Estimates plain = work.estimates("m");
    run("select * replace (1960 + 2.3 * x as x, v / 1e5 as v, 4e4 * z + 1e6 as z) from d", model)
        .expect(0);
    Estimates moved = work.estimates("m");
    for (String term :
        List.of("gain_all", "net_negative_upper", "net_gain_lower", "share_who_gain")) {
      // With 40 draws, the difference of two means has a Monte Carlo error of a quarter of this.
      assertEquals(
          plain.value("utility", term),
          moved.value("utility", term),
          0.75 * plain.get("utility", term).error(),
          term);
    }
    assertEquals(plain.value("fit", "loglik"), moved.value("fit", "loglik"), 2);
    assertEquals(
        1, moved.value("coefficients.y_1", "v") / plain.value("coefficients.y_1", "v") / 1e5, 0.05);
  }

  @Test
  void weightsUndoASampleDrawnOnSchooling() throws IOException {
    draw(6000, 0, 0);
    run(
            "select *, 1 + 4 * college as w from (select *, row_number() over () as n from d) where college = 0 or n % 5 = 0",
            MODEL + "weights = 'w'")
        .expect(0);
    // The index less its shock is 0.2 plus a normal with a variance of 0.09 + 0.16 + 0.09 + 0.25.
    assertNear(StandardNormal.cdf(0.2 / Math.sqrt(1.59)), "level_shares", "1");
    assertNear(0.2, "utility", "gain_all");
    // Least squares on the true ability would have an error of 0.4 over the root of the 680
    // graduates.
    assertEquals(
        1.25,
        work.estimates("m").get("coefficients.y_1", "x").error() / (0.4 / Math.sqrt(680)),
        0.25);
  }

  @Test
  void aBackgroundThatIsLeftOutIsNoticedAndAMeanMendsIt() throws IOException {
    draw(2000, 0.8, 0);
    run("from d", MODEL + "measurement_covariates = 'mother'")
        .expect(0, "The outcomes depend on mother", "the restriction check failed");
    run("from d", MODEL.replace("components = 1", "components = 1, mean = 'mother'")).expect(0);
    assertNear(0.4, "factor_means.a", "mother");
    assertNear(0.2, "utility", "gain_all");
    assertTrue(work.estimates("m").value("chi_squared_p", "omitted_mother") > 0.01);
    run(
            "from d",
            MODEL
                    .replace("components = 1", "components = 1, mean = 'mother'")
                    .replace("x + v", "x + v + mother")
                + "measurement_covariates = 'mother'")
        .expect(1, "have the covariates of its mean themselves");
  }

  @Test
  void aChoiceThatIsNotTheGainLessACostIsRejected() throws IOException {
    draw(2000, 0, 0);
    run("from d", MODEL).expect(0);
    assertTrue(work.estimates("m").value("chi_squared_p", "restriction") > 0.01);
    draw(2000, 0, -0.5);
    run("from d", MODEL).expect(0, "does not move the choice in proportion");
    run("from d", MODEL.replace("z + mother", "z + x"))
        .expect(0, "what raises the gain lowers enrolment");
  }

  @Test
  void ordinalCensoredAndWholeScoresGiveBackTheirLoadings() throws IOException {
    draw(2000, 0, 0);
    run(
            "select * replace (round(50 + 10 * m1) as m1, 10 * ((m2 > -1)::int + (m2 > 0.2)::int + (m2 > 0.8)::int) as m2, least(22, round(20 + 4 * m3)) as m3) from d",
            MODEL.replace(
                "[\"m1\", \"m2\", \"m3\"]", "{ m1 = {}, m2.ordinal = true, m3.ceiling = 22 }"))
        .expect(0);
    assertNear(100, "factor_variances", "a");
    assertNear(0.1 / 0.6, "loadings", "m2:a");
    assertNear(1.2 / 0.6, "cuts.m2", "20");
    assertNear(1.8 / 0.6, "cuts.m2", "30");
    assertNear(0.4, "loadings", "m3:a");
    assertNear(20, "coefficients.m3", "(Intercept)");
    assertTrue(Vectors.min(work.estimates("m").values("chi_squared_p")) > 0.001);
    run("from d", MODEL.replace("[\"m1\", \"m2\", \"m3\"]", "{ m1 = {}, m2 = {}, m3.floor = 0 }"))
        .expect(2, "beyond its floor of 0");
  }

  @Test
  void theLowestAndTheHighestOfThreeLevelsAreComparedToo() throws IOException {
    draw(1500, 0, 0);
    run(
            "select * replace ((z > 0.5 * x - v)::int + (z > 1 + 0.5 * x - v)::int as college, ability + x + 0.5 * (z > 0.5 * x - v)::int as y) from d",
            MODEL.replace("outcome_covariates = \"x + v\"", "levels = [0, 1, 2]"))
        .expect(0, "from college = 2 over college = 0");
    Estimates found = work.estimates("m");
    assertEquals(
        found.value("utility_0_1", "gain_all") + found.value("utility_1_2", "gain_all"),
        found.value("utility_0_2", "gain_all"),
        1e-9);
  }

  @Test
  void laterSamplesAndModelsReadTheScores() throws IOException {
    draw(1500, 0, 0);
    String reader =
        "[model.r]\nmethod = 'regression'\nsample = 'scored'\nformula = 'ability ~ a_measured'\n[sample.scored]\nsql = 'select *, a_measured_sd ^ 2 as left_over from m'\n";
    run(
            "from d",
            MODEL
                + reader
                + "[model.direct]\nmethod = 'regression'\nsample = 'm'\nformula = 'a_score_sd ~ 1'\n[model.spread]\nextends = 'r'\nformula = 'left_over ~ 1'\n")
        .expect(0);
    // A posterior mean predicts the truth with a slope of one, and leaves 1 / (1 + 3 / 0.36) of its
    // variance.
    assertEquals(1, work.estimates("r").value("coefficients", "a_measured"), 0.05);
    assertEquals(0.107, work.estimates("spread").value("coefficients", "(Intercept)"), 0.015);
    assertTrue(work.estimates("direct").value("coefficients", "(Intercept)") < 0.31);
    run("from d", MODEL + reader.replace("~ a_measured", "~ a_measure"))
        .expect(2, "Did you mean \"a_measured\"");
    run("from d", reader + MODEL).expect(2, "must stand above any model that reads its rows");
  }
}
