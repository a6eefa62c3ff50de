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
import roy.data.Table;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The effect of information, from a file to the finding, on panels of {@link ExactCollege}. */
class InformationTest {
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private Estimates run(ExactCollege economy, int people, long seed, String more)
      throws IOException {
    work.write("d.csv", economy.csv(people, seed));
    work.study("seed = " + seed + "\n[data.d]\npath = 'd.csv'\n" + ExactCollege.MODEL + more)
        .run()
        .expect(0);
    return work.estimates("m");
  }

  private static Estimate effect(Estimates found) {
    return found.get("change.completion", "graduate");
  }

  @Test
  void withNothingToLearnInformationDoesNothing() throws IOException {
    assertEquals(
        0,
        effect(run(new ExactCollege(0, 0, false), 3000, 1, "bootstrap = 0\ndraws = 3\n")).value(),
        0.01);
  }

  @Tag("recovery")
  @Test
  void withNothingToLearnInformationDoesNothingInFiveSamples() throws IOException {
    ExactCollege economy = new ExactCollege(0, 0, false);
    for (int seed = 1; seed <= 5; seed++) {
      double effect = effect(run(economy, 3000, seed, "bootstrap = 0\n")).value();
      System.out.println("Nothing to learn: " + effect);
      assertEquals(0, effect, 0.01);
    }
  }

  @Test
  void theEffectIsRecoveredAndAPerfectSignalGivesItToo() throws IOException {
    ExactCollege economy = new ExactCollege(0.08, 0.3, false);
    double truth = new ExactCollege(0.08, 0.3, true).graduates() - economy.graduates();
    Estimates found =
        run(
            economy,
            2000,
            1,
"""
bootstrap = 5
draws = 3
[policy.all]
model = "m"
signal = { market = 1e9, college = 1e9 }
[policy.some]
model = "m"
signal = { college = 3 }
""");
    assertEquals(truth, effect(found).value(), 4 * effect(found).error());
    assertTrue(effect(found).error() < 0.02);
    assertEquals(effect(found).value(), effect(work.estimates("all")).value(), 0.005);
    Estimate some = effect(work.estimates("some"));
    assertTrue(
        some.value() > 0 && some.value() < effect(found).value() && some.error() > 0,
        some.toString());
    assertFalse(work.read("output/study/checks.csv").contains("false"));
  }

  @Tag("recovery")
  @Test
  void theEffectIsUnbiasedAndCoveredInTwentySamples() throws IOException {
    ExactCollege economy = new ExactCollege(0.08, 0.3, false);
    double truth = new ExactCollege(0.08, 0.3, true).graduates() - economy.graduates();
    List<Estimate> effects = new ArrayList<>();
    for (int seed = 1; seed <= 20; seed++) {
      effects.add(effect(run(economy, 3000, seed, "bootstrap = 10\ndraws = 4\n")));
      System.out.println("Truth " + truth + ": " + effects.get(seed - 1));
    }
    assertEquals(
        truth, effects.stream().mapToDouble(Estimate::value).average().orElseThrow(), 0.01);
    assertTrue(
        effects.stream().filter(own -> own.low() <= truth && truth <= own.high()).count() >= 17);
  }

  @Tag("recovery")
  @Test
  void theLevelUnderFullInformationIsRecoveredInALargeSample() throws IOException {
    double truth = new ExactCollege(0.08, 0.3, true).graduates();
    double found =
        run(new ExactCollege(0.08, 0.3, false), 20_000, 1, "bootstrap = 0\ndraws = 3\n")
            .value("full_information.completion", "graduate");
    System.out.println("Level under full information: " + found + " for " + truth);
    assertEquals(truth, found, 0.03);
  }

  @Test
  void aYearOfBirthGivesWhatTheYearsSince1982Give() throws IOException {
    work.write("raw.csv", new ExactCollege(0.08, 0.3, false).csv(1000, 1));
    List<Estimates> found = new ArrayList<>();
    for (String origin : List.of("0", "1982")) {
      work.study(
              "[data.raw]\npath = 'raw.csv'\n[sample.d]\nsql = 'select *, id % 7 - 3 + "
                  + origin
                  + " as born from raw'\n"
                  + ExactCollege.MODEL
                      .replace("graduate\"", "graduate + born\"")
                      .replace("\"ability_college\"", "\"born + ability_college\"")
                  + "bootstrap = 0\ndraws = 3\nsolver_points = 1000\n")
          .run()
          .expect(0);
      found.add(work.estimates("m"));
    }
    assertEquals(effect(found.get(0)).value(), effect(found.get(1)).value(), 0.005);
    for (String group : List.of("wages_market", "graduation", "solved_utility_college")) {
      assertEquals(
          found.get(0).value(group, "(Intercept)"),
          found.get(1).value(group, "(Intercept)") + 1982 * found.get(1).value(group, "born"),
          0.02,
          group);
    }
  }

  @Test
  void aLimitHoldsInBothWorlds() throws IOException {
    Estimates found =
        run(
            new ExactCollege(0, 0.3, false),
            1500,
            1,
            "bootstrap = 0\ndraws = 2\nschools_close = 6\n");
    for (String world : List.of("solved", "full_information")) {
      assertTrue(found.value(world + ".re_entry", "6") > 0);
      assertEquals(0, found.value(world + ".re_entry", "7") + found.value(world + ".entry", "7"));
    }
    work.run().expect(0, "break the limits on schooling");
  }

  @Tag("recovery")
  @Test
  void anAuditDrawsFromTheSolvedModel() throws IOException {
    run(new ExactCollege(0.08, 0.3, false), 1500, 1, "bootstrap = 0\ndraws = 2\n");
    work.roy(work.arguments("audit", "--samples", "2"))
        .expect(0, "drawn from the solved model", "Effect of information on graduation: truth");
    Table all = work.csv("audit.csv");
    Table variances = all.filter(row -> all.text("group", row).equals("ability_variances"));
    // About four standard errors of a mean of two samples.
    assertEquals(0, variances.numbers("bias")[0], 0.012);
    assertEquals(0, variances.numbers("bias")[1], 0.07);
  }
}
