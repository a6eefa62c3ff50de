package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Csv;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimates;

/** Earnings in money, against panels that share no code with the model. */
class FactorEarningsTest {
  private static final int PEOPLE = 1200;

  private Workspace work;

  /** By level: the sum of the discounted earnings from 20 to 59, and the people. */
  private final double[] money = new double[2];

  private final double[] people = new double[2];

  /**
   * Log earnings are a profile, ability, a person's effect, and an AR(1) with ρ = 0.8 and a
   * deviation of 0.5.
   */
  @BeforeEach
  void draw(@TempDir Path folder) throws IOException {
    work = new Workspace(folder);
    Random random = new Random(18);
    TableBuilder men = new TableBuilder().numbers("id", "s", "z", "m1", "m2", "m3");
    TableBuilder years = new TableBuilder().numbers("id", "s", "age", "pay");
    for (int id = 0; id < PEOPLE; id++) {
      double ability = random.nextGaussian();
      double effect = 0.4 * random.nextGaussian();
      double z = random.nextGaussian();
      int s = 0.7 * ability + effect + z + random.nextGaussian() > 0 ? 1 : 0;
      men.row(
          id,
          s,
          z,
          ability + 0.5 * random.nextGaussian() + (id % 10 == 0 ? Double.NaN : 0),
          ability + 0.5 * random.nextGaussian(),
          ability + 0.5 * random.nextGaussian());
      people[s]++;
      double shock = 0.5 * random.nextGaussian();
      for (int t = 0; t < 40; t++) {
        double pay =
            StrictMath.exp(
                2.8
                    + (0.05 + 0.03 * s) * t
                    - 0.001 * t * t
                    + (0.1 + 0.1 * s) * ability
                    + effect
                    + shock);
        years.row(id, s, 20 + t, pay);
        money[s] += pay / StrictMath.pow(1.03, t);
        shock = 0.8 * shock + 0.3 * random.nextGaussian();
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
        factors = ["ability", "earning"]
        measurements = ["m1", "m2", "m3"]
        outcomes = { early = { ages = [20, 29] }, late = { ages = [30, 59] } }
        choice = "s ~ z"
        earnings = { sample = "years", formula = "log(pay) ~ age + age^2" }
        money_cost = "I(10 - z)"
        chains = 2
        burn_in = 400
        iterations = 600
        counterfactual_draws = 40
        compare = false
        """);
  }

  private List<String> failedFits() throws IOException {
    Table checks = work.csv("checks.csv");
    return checks
        .filter(
            row ->
                checks.text("check", row).equals("fit")
                    && checks.text("passed", row).equals("false"))
        .texts("term");
  }

  @Test
  void meanLifetimeEarningsAreThoseOfTheFile() throws IOException {
    work.run().expect(0);
    Estimates found = work.estimates("m");
    assertEquals(1, found.value("earnings", "y0_lower") / (money[0] / people[0]), 0.05);
    assertEquals(1, found.value("earnings", "y1_upper") / (money[1] / people[1]), 0.05);
    assertEquals(0.8, found.value("earnings_process_1", "rho_in_money"), 0.03);
    assertEquals(0.5, found.value("earnings_process_1", "sd_within_late"), 0.04);
    assertEquals(List.of(), failedFits());
    // The means of ten and thirty years have a covariance of about 0.019, beside 0.16 and more from
    // the factors.
    assertEquals(0.019 / 0.19, found.value("earnings_process_0", "carried_share"), 0.02);
    // Once both factors are known, only the two levels' independent shocks are left.
    assertEquals(0, found.value("forecast_correlations.earnings_net", "ability+earning"), 1e-6);
    assertTrue(found.value("forecast_correlations.utility", "(none)") > 0.3);

    work.run(
            "--set",
            "model.m.outcomes.early.ages=[24, 29]",
            "--set",
            "model.m.outcomes.late.ages=[30, 35]")
        .expect(0, "comes from lasting shocks");
    work.run("--set", "model.m.shocks=annual").expect(0, "Do not rely on this");
    assertTrue(
        failedFits().containsAll(List.of("mean_earnings_0", "mean_earnings_1", "p50_earnings_1")),
        failedFits().toString());
  }

  @Test
  void anAuditDrawsThePresentValuesFromTheFit() throws IOException {
    work.roy(work.arguments("audit", "--samples", "2"))
        .expect(0, "drawn from the centre of its posterior", "Share who gain: truth");
    Table all = work.csv("audit.csv");
    Table own = all.filter(row -> all.text("term", row).equals("y1_upper"));
    for (int row = 0; row < 2; row++) {
      assertEquals(0, own.numbers("bias")[row], 3 * own.numbers("mean_std_error")[row]);
    }
  }
}
