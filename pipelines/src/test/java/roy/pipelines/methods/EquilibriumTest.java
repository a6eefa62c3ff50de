package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Table;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

class EquilibriumTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private void starter() throws IOException {
    work.starter("equilibrium").replace("study.toml", "bootstrap = 10", "bootstrap = 0");
  }

  private void exact() throws IOException {
    starter();
    work.replace("study.toml", "rows = 1500", "cell_size = 1e8\nrows = 1500");
    work.replace("study.toml", "types = 30", "types = 30\ncohort_bandwidth = 0");
  }

  private void cells(String sql) throws IOException {
    work.replace("study.toml", "select * from analysis where kind = 'cell'", sql);
  }

  /** One of an independently solved economy, whose elasticity of substitution is 1.5. */
  private void independent(String name) throws IOException {
    work.sharedCase("equilibrium/" + name)
        .replace("study.toml", "[model.m]", "[model.m]\nbootstrap = 0");
  }

  private void assertThePremiumIsThatOfTheCells(String model) throws IOException {
    Estimates found = work.estimates(model);
    assertTrue(found.terms("cells.premium").size() > 25);
    for (String year : found.terms("cells.premium")) {
      assertEquals(
          found.value("cells.premium", year), found.value("baseline.premium", year), 0.02, year);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "taste = { score = 8 }"})
  void exactCellsGiveBackTheirPremiumAndTheTruth(String taste) throws IOException {
    exact();
    work.replace("study.toml", "taste_sd = 15", "taste_sd = 15\n" + taste);
    work.run().expect(0, "in general equilibrium, against");
    Estimates found = work.estimates("market");
    assertEquals(1.4, found.value("technology", "substitution"), 0.04);
    assertEquals(0.025, found.value("technology", "delta1"), 0.001);
    assertEquals(0.05, found.value("profile_high_school", "wage_experience"), 0.001);
    assertTrue(found.value("solver", "residual") < 1e-10);
    assertThePremiumIsThatOfTheCells("market");
    assertEquals(
        Set.of(
            "subsidy.unfunded",
            "subsidy.partial",
            "subsidy.general",
            "subsidy.truth",
            "subsidy.exhibits",
            "report"),
        work.ran("--set", "policy.subsidy.subsidy=500").stream()
            .filter(stage -> !stage.equals("recovery"))
            .collect(Collectors.toSet()));
  }

  @Test
  void theBaselineHasThePremiumOfAnIndependentEconomyAndTheColumnsHaveOneTax() throws IOException {
    independent("taxes");
    work.run().expect(0);
    assertThePremiumIsThatOfTheCells("m");
    Estimates model = work.estimates("m");
    assertArrayEquals(
        new double[] {0.358, 0.393, 0.533},
        Stream.of("1970", "1980", "1998")
            .mapToDouble(year -> model.value("baseline.premium", year))
            .toArray(),
        0.005);
    for (String policy : List.of("higher", "progressive")) {
      Estimates found = work.estimates(policy);
      assertArrayEquals(found.values("general.tax_rate"), found.values("partial.tax_rate"), 1e-12);
      assertEquals(
          found.value("change_general", "tax_rate"),
          found.value("change_partial", "tax_rate"),
          1e-12);
      assertEquals(0, found.value("change_partial", "price_college"));
      assertTrue(Math.abs(found.value("change_partial", "tax_rate")) > 0.01);
    }
  }

  @Test
  void theTrendIsStraightOverFortyFiveYears() throws IOException {
    independent("long-cells");
    work.run().expect(0);
    assertEquals(1.5, work.estimates("m").value("technology", "substitution"), 0.1);
  }

  @Test
  void aWeakSlopeIsAnEstimateWithAWideInterval() throws IOException {
    independent("noisy-prices");
    work.run().expect(0);
    Estimate slope = work.estimates("m").get("technology", "slope");
    assertEquals(-1 / 1.5, slope.value(), 2 * slope.error());
    assertTrue(slope.error() > 0.1);
  }

  @Test
  void cellsMayBeInBandsWeightedAndIncomplete() throws IOException {
    exact();
    cells(
        "select college, year, min(age) as age, max(age) as last_age, sum(population) as population, count(*) as n,"
            + " sum(population * working) / sum(population) as working,"
            + " case when (year + min(age)) % 7 > 0 then sum(population * working * log_wage) / sum(population * working) end as log_wage,"
            + " sum(population * working * hours) / sum(population * working) as hours"
            + " from analysis where kind = 'cell' and year <> 1985 group by college, year, (age - 2) // 4 order by all");
    work.run("--set", "model.market.cells.sample_size=n").expect(0);
    assertEquals(1.4, work.estimates("market").value("technology", "substitution"), 0.1);
    assertEquals(
        0.05, work.estimates("market").value("profile_high_school", "wage_experience"), 0.001);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"year - 1979", "ln(experience + 1)", "(experience - 8) ^ 2", "(age + id % 3) ^ 2"})
  void aTrendInAnotherColumnIsAnError(String time) throws IOException {
    starter();
    work.replace(
        "study.toml",
        "select * from analysis where kind = 'person'",
        "select *, " + time + " as time from analysis where kind = 'person'");
    work.replace("study.toml", "factor(year)", "time");
    work.run("--stage", "market.types").expect(2, "The term time moves with time alone");
  }

  @Test
  void aSmallResponseFailsTheCheckOfHomeProductionAndAShortPathHasNoHeadline() throws IOException {
    starter();
    String output =
        work.run("--set", "model.market.price_response=0.3", "--set", "model.market.years=40")
            .expect(0, "home production's share", "no long-run effect to report")
            .out();
    assertFalse(output.contains("In the long run"));
  }

  @Test
  void aRefusalNamesTheSexAndItsOptionGetsPastIt() throws IOException {
    work.study(Files.readString(Workspace.ROOT.resolve("benchmarks/audits/equilibrium.toml")));
    work.replace(
        "study.toml",
        "select * from survey where kind = 'cell'",
        "select * replace (case when female = 1 then 0.6 - 0.002 * college * (year - 1972) else working end as working) from survey where kind = 'cell'");
    work.run("--stage", "market.prices").expect(1, "For women", "Set price_response.women.");
    work.run(
            "--set",
            "model.market.bootstrap=0",
            "--set",
            "model.market.price_response.women=1.2",
            "--set",
            "model.market.taste_sd.women=30")
        .expect(0);
    Estimates found = work.estimates("market");
    assertEquals(1.2, found.value("price_response", "women"));
    assertEquals(30, found.value("taste_for_college_women", "sd"), 1e-9);
    assertEquals(
        1, found.value("price_response", "men"), 4 * found.get("price_response", "men").error());
  }

  @Test
  void theBootstrapGivesEveryEffectAnIntervalRoundItsTruth() throws IOException {
    work.starter("equilibrium").run().expect(0, "95% interval");
    work.assertRecovered(
        20, group -> group.matches("technology|price_response|taste_for_college_all|change_.*"));
  }

  @Test
  void anAuditDrawsThePanelAndTheCellsFromTheFit() throws IOException {
    independent("premium");
    work.roy(work.arguments("audit", "--samples", "4")).expect(0);
    Table all = work.csv("audit.csv");
    for (String quantity : List.of("technology substitution", "wage_college score")) {
      Table row =
          all.filter(r -> quantity.equals(all.text("group", r) + " " + all.text("term", r)));
      assertEquals(0, row.numbers("failed")[0]);
      assertEquals(row.numbers("truth")[0], row.numbers("mean")[0], 0.1 * row.numbers("truth")[0]);
      assertTrue(row.numbers("spread")[0] > 0);
    }
  }

  @Test
  void impossibleCellsAreNamed() throws IOException {
    starter();
    work.run(
            "--set",
            "sample.cells.sql=\"select * replace (working * 100 as working) from analysis where kind = 'cell'\"",
            "--stage",
            "market.cohorts")
        .expect(2, "The cell of high_school in 1972 at age 18 needs a share from 0 to 1");
  }
}
