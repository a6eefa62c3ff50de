package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Table;
import roy.pipelines.Tampered;
import roy.pipelines.Workspace;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.method.Sample;

/**
 * Each method's checks pass on a model that is true, and fail on one that is not, or on a fault.
 */
class ChecksTest {
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private Set<String> failed() throws IOException {

    return Files.readAllLines(work.output("checks.csv")).stream()
        .filter(line -> line.endsWith(",false"))
        .map(line -> line.replaceFirst("^[^,]*,([^,]*),([^,]*),.*", "$1 $2"))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Changes the estimates whose group and term, with a space between, match a pattern. */
  private static UnaryOperator<Table> changing(String rows, DoubleUnaryOperator change) {
    return Tampered.changing(
        "estimate",
        (table, row) -> (table.text("group", row) + " " + table.text("term", row)).matches(rows),
        change);
  }

  @ParameterizedTest
  @CsvSource({
    "0.5,0.56,0.01,false",
    "0.5,0.56,0.03,true",
    "0.5,0.51,0.001,true",
    "0.5,NaN,0.01,false"
  })
  void aGapFailsOnlyBeyondSamplingErrorAndWhatMatters(
      double data, double model, double error, boolean passes) {
    assertEquals(
        passes,
        new Checks()
            .fitOfShare("share", "the share", new Gap(data, model, error, 100))
            .failed()
            .isEmpty());
  }

  @Test
  void aNormalCurveFailsItsFitWhereTheTrueOneIsUShaped() throws IOException {
    work.study(
        Files.readString(Workspace.ROOT.resolve("benchmarks/audits/mte-bandwidths.toml"))
            .replaceFirst(
                "(?s)estimators = .*",
"""
estimators = ["normal", "polynomial"]
bootstrap = 0
[policy.p]
model = "paper"
set = { z = "z + 0.3" }
"""));
    String findings = work.run("--set", "data.people.rows=40000").expect(0).out();
    assertTrue(
        failed().stream().anyMatch(check -> check.startsWith("fit normal:return_")),
        failed().toString());
    assertTrue(
        failed().stream().allMatch(check -> check.startsWith("fit normal:")), failed().toString());
    List<String> cautioned =
        findings
            .lines()
            .filter(line -> line.contains("Do not rely on this: the fit check failed"))
            .toList();
    assertEquals(3, cautioned.size(), findings);
    assertTrue(
        cautioned.stream()
            .allMatch(line -> line.contains("(normal model)") && !line.contains("Polynomial")),
        findings);
    assertTrue(work.read("output/study/report.html").contains("Do not rely on this"));
    assertTrue(
        work.read("output/study/checks.csv")
            .startsWith("model,check,term,expected,found,std_error,passed\n"));
    assertTrue(findings.contains("(no interval)"), findings);
  }

  @Test
  void theCurvesPlaceboAndSearchCanFail() {
    Tampered check =
        new Tampered(
            work.starter("mte"),
            "returns.normal.checks",
            List.of("subsidy.data"),
            "model.returns.bootstrap=0");
    assertEquals(Set.of(), check.failed());
    assertEquals(
        Set.of("placebo normal:enrolment_change"),
        check.failed("changed.1", same -> check.table("subsidy.data", "changed.1")));
    assertEquals(
        Set.of("search normal:starts"), check.failed("search", changing(".* reached", count -> 1)));
  }

  @Test
  void aSecondMaximumWithAnotherEffectFailsTheSearch() throws IOException {
    work.study(
        Files.readString(Workspace.ROOT.resolve("studies/college-proximity.toml"))
            .replace("external/card.dta", Workspace.external("card/card.dta").toString()));
    assertEquals(
        Set.of("search normal:rival_maximum"),
        new Tampered(work, "returns.normal.checks", List.of(), "model.returns.bootstrap=0")
            .failed());
  }

  @Test
  void schoolingFailsItsFitInMoneyWhenWagesAreNotLognormal() throws IOException {
    work.write("d.csv", ComparativeAdvantage.csv(1500));
    work.study(
        ComparativeAdvantage.STUDY.replace("sample = \"d\"", "sample = 's'")
            +
"""
[sample.s]
sql = "select * replace (case when level = 0 and (7 * id + age) % 20 = 0 then lwage - 4 else lwage end as lwage) from d"
[policy.grant]
model = "m"
subsidy = { college = 2 }
""");
    String findings = work.run().expect(0, "the mean wage in money with statutory school").out();
    assertTrue(failed().contains("fit mean_earnings_statutory"), failed().toString());
    assertEquals(
        2, findings.lines().filter(line -> line.contains("Do not rely")).count(), findings);
  }

  @Test
  void theFactorModelsChecksCanFail() {
    Tampered check =
        new Tampered(
            work.starter("factor"),
            "returns.checks",
            List.of("subsidy.data"),
            "data.survey.rows=600",
            "model.returns.chains=2",
            "model.returns.burn_in=300",
            "model.returns.iterations=200",
            "model.returns.compare=false");
    Set<String> brief = check.failed();
    assertEquals(Set.of("search r_hat_parameters", "search r_hat_counterfactuals"), brief);
    assertTrue(
        check
            .failed("changed.1", same -> check.table("subsidy.data", "changed.1"))
            .contains("placebo enrolment_change"));
    assertTrue(
        check
            .failed(
                Sample.DATA, Tampered.changing("late", (table, row) -> true, late -> late + 0.5))
            .contains("fit mean_late_1"));
  }

  @Test
  void learningsFitAndSearchCanFail() {
    Tampered check =
        new Tampered(
            work.starter("learning"),
            "attrition.checks",
            List.of(),
            "model.attrition.bootstrap=0",
            "model.attrition.draws=2");
    assertEquals(
        Set.of("fit share_home"),
        check.failed("estimates.1", changing(".* home", share -> share + 0.03)));
    assertEquals(
        Set.of("search starts"), check.failed("search", changing(".* beaten", beaten -> 1)));
    assertEquals(
        Set.of("search solved_solver"),
        check.failed("estimates.*", changing("solved.solver mean_error", error -> 0.05)));
  }

  @Test
  void theEconomysChecksCanFail() {
    Tampered check = new Tampered(work.starter("equilibrium"), "market.checks", List.of());
    assertEquals(Set.of(), check.failed());
    assertTrue(
        check
            .failed("earlier.*", changing("cells.premium .*", premium -> premium + 0.05))
            .contains("fit premium_1990"));
    assertEquals(
        Set.of("search starts_college", "search starts_high_school"),
        check.failed("search", changing(".* reached", count -> 1)));
    // A baseline whose tax does not pay for its spending moves when nothing else does.
    assertEquals(
        Set.of("placebo enrolment_general"),
        check.failed("earlier.*", changing(".*\\.spending .*", spending -> 2 * spending)));
  }

  @Test
  void lazearsModelFailsItsFitWhereOnlyLargeGradesGain() throws IOException {
    work.starter("class_size").run().expect(0);
    assertEquals(Set.of(), failed());
    work.replace(
        "study.toml",
        "[model.reading]",
        "[sample.bent]\nsql = 'select * replace (score + 0.3 * (size - 30) * (enrolment < median(enrolment) over ())::integer as score) from classes'\n[model.reading]");
    work.run("--set", "model.reading.sample=bent")
        .expect(0, "Do not rely on this: the fit check failed");
    assertTrue(failed().contains("fit slope_small_grades"), failed().toString());
  }
}
