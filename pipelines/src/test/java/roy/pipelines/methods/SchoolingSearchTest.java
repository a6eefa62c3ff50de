package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The dynamic model's likelihood has a maximum for each sign of its loadings. */
class SchoolingSearchTest {
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  @Test
  void theStartsFindComparativeAdvantageAndOneStartIsNotTrusted() throws IOException {
    work.write("d.csv", ComparativeAdvantage.csv(1500));
    work.study(ComparativeAdvantage.STUDY)
        .run("--set", "model.m.starts=1")
        .expect(0, "Do not rely on this", "the search check failed", "is 1 of 1");

    assertFalse(work.run().expect(0, "computed 7 of 8").out().contains("Do not rely"));
    Estimates found = work.estimates("m");
    Estimate loading = found.get("likelihood", "loading_college");
    Estimate effect = found.get("likelihood_returns", "ate_college");
    assertEquals(ComparativeAdvantage.LOADING, loading.value(), 4 * loading.error());
    assertEquals(ComparativeAdvantage.EFFECT_OF_COLLEGE, effect.value(), 4 * effect.error());
  }

  @Test
  void itReachesTheMaximumThatAnIndependentSolverFound() throws IOException {
    work.study(
            Files.readString(Workspace.external("../cases/returns/schooling-local-maximum.toml"))
                .replace(
                    "comparative.csv.gz",
                    Workspace.external("../cases/returns/comparative.csv.gz").toString()))
        .run()
        .expect(0);
    Estimates found = work.estimates("m");
    assertEquals(-4621.88, found.value("fit", "loglik"), 0.005);
    assertEquals(-0.78, found.value("likelihood", "loading_college"), 0.005);
    assertEquals(0.364, found.value("likelihood_returns", "ate_college"), 0.0005);
    work.run("--set", "model.m.starts=1").expect(0, "the search check failed");
    assertEquals(-4653.23, work.estimates("m").value("fit", "loglik"), 0.005);
  }

  @Test
  void theGroupsWithinEachLevelAreMatchedToThreeTypes() throws IOException {
    work.write("d.csv", ComparativeAdvantage.csv(900, 0, 0.45, 1.1));
    work.study(ComparativeAdvantage.STUDY + "types = 3\n").run().expect(0);
    Estimates all = work.estimates("m");
    Map.of(
            "ability_2",
            0.45,
            "ability_3",
            1.1,
            "loading_high_school",
            1.1,
            "loading_college",
            ComparativeAdvantage.LOADING)
        .forEach(
            (term, truth) -> {
              Estimate found = all.get("likelihood", term);
              assertEquals(truth, found.value(), 4 * found.error(), term);
            });
  }
}
