package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Csv;
import roy.data.Table;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimates;

class LearningTest {
  private static final String SMALL =
      """
      [data.d]
      path = "d.csv"
      [model.m]
      method = "learning"
      sample = "d"
      sectors.market = {}
      jobs.work = {}
      schools.college = { degree = true }
      schools.master = { for_graduates = true }
      graduation_from = 2
      bootstrap = 0
      draws = 0
      """;

  private Workspace work;

  @BeforeEach
  void open(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  @Test
  void withOneAbilityAndOneTypeItIsTheRandomInterceptOfLme4() throws Exception {
    Workspace.rPackage("lme4");
    String keane = Workspace.ROOT.resolve("data/raw/keane.csv").toString();
    work.study(
            "[data.k]\npath = '"
                + keane
                + "'\n"
                + """
        [sample.d]
        sql = '''select id, year, 20 as age, black, wage, case when wage is not null then 'work' end as work from k'''
        [model.m]
        method = "learning"
        sample = "d"
        wage = "log(wage)"
        sectors.market.wages = "black + experience_market"
        jobs.work = {}
        bootstrap = 0
        draws = 0
        """)
        .run()
        .expect(0);
    double[] expected =
        work.r(
                "k <- read.csv('"
                    + keane
                    + "')\n"
                    + """
        k$x <- ave(as.numeric(!is.na(k$wage)), k$id, FUN = function(w) cumsum(w) - w)
        fit <- lme4::lmer(log(wage) ~ black + x + factor(year) + (1 | id), k, REML = FALSE,
          control = lme4::lmerControl(optimizer = 'bobyqa', optCtrl = list(rhoend = 1e-10)))
        data.frame(v = c(lme4::fixef(fit)[c('black', 'x', 'factor(year)87')], as.data.frame(lme4::VarCorr(fit))$vcov))
        """)
            .numbers("v");
    Estimates found = work.estimates("m");
    assertArrayEquals(
        expected,
        new double[] {
          found.value("wages_market", "black"),
          found.value("wages_market", "experience_market"),
          found.value("year.market", "87") - found.value("year.market", "81"),
          found.value("ability_variances", "market"),
          found.value("variances", "wages_market")
        },
        1e-6);
  }

  @Test
  void aSmallModelsParametersAreRecovered() throws IOException {
    work.starter("learning");
    work.study(work.read("study.toml").replaceFirst("(?s)\\[policy.*", ""))
        .run("--set", "model.attrition.draws=0")
        .expect(0);
    work.assertRecovered(10, group -> group.matches("(ability|wages|grades)_.*|variances"));
  }

  @Tag("recovery")
  @Test
  void thePapersLearningParametersAreRecoveredOnALargePanel() throws IOException {
    Path studies = Workspace.ROOT.resolve("studies");
    String text = Files.readString(studies.resolve("college-attrition.toml"));
    work.study(
        text.substring(0, text.indexOf("[policy."))
            .replace("\"sql/", "\"" + studies.resolve("sql") + "/"));
    work.run(
            Stream.of(
                    "data.men.rows=10852",
                    "model.attrition.starts=1",
                    "model.attrition.bootstrap=0",
                    "model.attrition.draws=0")
                .flatMap(setting -> Stream.of("--set", setting))
                .toArray(String[]::new))
        .expect(0);
    // The paper's standard errors. They are for a quarter as many people, so two of them are four
    // of ours.
    Map<String, Double> errors =
        Map.ofEntries(
            Map.entry("ability_variances unskilled", 0.003),
            Map.entry("ability_variances skilled", 0.008),
            Map.entry("ability_variances science", 0.045),
            Map.entry("ability_variances non_science", 0.020),
            Map.entry("ability_variances two_year", 0.013),
            Map.entry("ability_correlations unskilled:skilled", 0.053),
            Map.entry("ability_correlations unskilled:science", 0.066),
            Map.entry("ability_correlations unskilled:non_science", 0.049),
            Map.entry("ability_correlations unskilled:two_year", 0.079),
            Map.entry("ability_correlations skilled:science", 0.067),
            Map.entry("ability_correlations skilled:non_science", 0.059),
            Map.entry("ability_correlations skilled:two_year", 0.116),
            Map.entry("ability_correlations two_year:science", 0.115),
            Map.entry("ability_correlations two_year:non_science", 0.066),
            Map.entry("ability_correlations science:non_science", 0.052),
            Map.entry("variances wages_unskilled", 0.002),
            Map.entry("variances wages_skilled", 0.004),
            Map.entry("variances grades_science_1", 0.057),
            Map.entry("variances grades_science_3", 0.044),
            Map.entry("variances grades_non_science_2", 0.017),
            Map.entry("variances grades_two_year_1", 0.050),
            Map.entry("grades_science lambda1", 0.063),
            Map.entry("grades_non_science lambda1", 0.051),
            Map.entry("grades_science hs_grades", 0.059),
            Map.entry("grades_two_year I(years_two_year>=1)", 0.041),
            Map.entry("wages_unskilled experience_unskilled", 0.003),
            Map.entry("wages_skilled experience_skilled", 0.008),
            Map.entry("wages_skilled major_science", 0.035),
            Map.entry("wages_unskilled type_1", 0.022),
            Map.entry("wages_skilled type_1", 0.067),
            Map.entry("graduation years_four_year", 0.052),
            Map.entry("graduation in_science:ability_science", 0.206));
    Table all = work.csv("recovery.csv");
    Function<Integer, String> key = row -> all.text("group", row) + " " + all.text("term", row);
    assertEquals(errors.size(), all.filter(row -> errors.containsKey(key.apply(row))).rows());
    Table missed =
        all.filter(
            row ->
                Math.abs(all.numbers("estimate")[row] - all.numbers("truth")[row])
                    > 2 * errors.getOrDefault(key.apply(row), Double.POSITIVE_INFINITY));
    assertEquals(0, missed.rows(), Csv.write(missed));
    assertTrue(work.estimates("attrition").value("fit", "residual") < 1e-5);
  }

  /**
   * Types that differ as abilities do have lower maxima, at which the abilities keep those
   * differences.
   */
  @Tag("recovery")
  @Test
  void typesThatDifferMuchInGradesAndWagesAreFound() throws IOException {
    work.study(
            """
      [data.d]
      simulate = "learning"
      rows = 3000
      periods = 10
      types = 2
      type_shares = [0.6, 0.4]
      combine = false
      retirement = 35
      graduation_from = 3
      ability_variances = { market = 0.06, college = 0.25 }
      ability_correlations = { "market:college" = 0.4 }
      utilities.expected_wage = 1
      graduation = { "(Intercept)" = 0.3, ability_college = 1, type_1 = -0.5 }
      sectors.market = { noise = 0.12, wages = { "(Intercept)" = 2.4, experience_market = 0.03, graduate = 0.35, type_1 = -0.4 } }
      jobs.work.utility = { "(Intercept)" = -2.2, previous_work = 1.2 }
      schools.college = { degree = true, noise = 0.3, grades = { "(Intercept)" = 3.5, type_1 = -0.8 }, utility = { "(Intercept)" = -1, ability_college = 1, previous_college = 2, first_period = 1.5, type_1 = -1 } }
      [model.m]
      method = "learning"
      sample = "d"
      types = 2
      combine = false
      graduation_from = 3
      graduation = "ability_college"
      sectors.market.wages = "experience_market + graduate"
      jobs.work = {}
      schools.college = { degree = true, grades = "1", utility = "ability_college" }
      bootstrap = 0
      draws = 0
      """)
        .run()
        .expect(0);
    assertEquals(-0.8, work.estimates("m").value("grades_college", "type_1"), 0.15);
    assertEquals(-0.4, work.estimates("m").value("wages_market", "type_1"), 0.08);
  }

  @Test
  void aZeroShiftChangesNothingAndASubsidyBringsPeopleIn() throws IOException {
    work.starter("learning");
    work.study(
        work.read("study.toml")
            + "[policy.nothing]\nmodel = 'attrition'\nshift = { college = 0 }\n");
    work.run("--set", "model.attrition.bootstrap=0", "--set", "model.attrition.draws=2")
        .expect(0, "Under full information", "For people who learn");
    double[] changes = work.estimates("nothing").values("change.completion");
    assertTrue(changes.length > 5);
    assertArrayEquals(new double[changes.length], changes);
    assertTrue(work.estimates("subsidy").value("change.completion", "never") < 0);
    assertFalse(
        work.ran(
                "--set",
                "model.attrition.bootstrap=0",
                "--set",
                "model.attrition.discount=0.8",
                "--stage",
                "attrition.utilities")
            .contains("attrition.first"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      7,2001,19,,work,2,0     | in 2001, has two rows
      7,2004,22,,work,2,0     | in 2004, follows a gap since 2001
      7,2002,20,colege,,,0    | has school "colege"
      7,2002,20,master,,,0    | chooses master, which is impossible before graduating
      7,2002,20,,work,2,1     | in 2002, graduates, which takes being at a school
      7,2002.5,20,,work,2,0   | needs a whole number
      """)
  void anImpossibleHistoryNamesThePerson(String row, String message) throws IOException {
    work.write(
        "d.csv",
        "id,year,age,school,work,wage,graduated\n7,2000,18,college,,,0\n7,2001,19,college,work,2,0\n"
            + row
            + "\n");
    work.study(SMALL).run().expect(2, "The person with id 7", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      graduation='age'                            | finite dependence needs
      jobs.work.utility='ability_market^2'        | linear in beliefs
      jobs.work.utility='previous_colege'         | Did you mean "previous_college"
      sectors.market.wages='I(age*id)'            | mixes age with a column
      jobs.work.sector='markt'                    | Did you mean "market"
      """)
  void aTermThatTheModelCannotHaveIsRefused(String setting, String message) throws IOException {
    work.write("d.csv", "id,year,age,school,work,wage,graduated\n7,2000,18,college,,,0\n");
    work.study(SMALL).run("--set", "model.m." + setting).expect(2, message);
  }

  @Test
  void theCleaningRulesClassifyCountAndPredict() throws IOException {
    work.write(
        "raw.csv",
        """
        id,year,college,field,gpa,october_weeks,weekly_hours,hourly_pay,annual_income,annual_hours,prices,sat,test
        1,2000,4-year,Engineering,3.1,4,10,12,,,2,10,1
        1,2001,4-year,,2.9,4,9,12,,,2,10,1
        2,2000,4-year,history,,3,40,,,,1,14,3
        2,2001,,,,4,35,,20000,2000,1,14,3
        3,2000,2-year,,2,5,34,8,,,1,,4
        4,2000,graduate,,3,0,0,,,,1,12,2
        5,2000,,,,4,40,,,,1,,2
        """);
    work.study(
            "[data.survey]\npath = 'raw.csv'\n[sample.s]\nsql_file = '"
                + Workspace.ROOT.resolve("studies/sql/attrition-years.sql")
                + "'\n"
                + """
        id = "id"
        fill = "sat ~ test"
        keep = [{ label = "Paid", where = "work = 'none' or wage is not null" }]
        [sample.seen]
        sql = "select string_agg(concat_ws(' ', school, work, reported_wage, round(sat, 6)), '; ' order by id, year) as summary from s"
        """)
        .run()
        .expect(0);
    assertEquals(
        List.of(
            "summary: science part_time 6 10; four_year none 10; non_science none 14; none full_time 10 14; two_year part_time 8 16; graduate_school none 12"),
        work.csv("tables/seen-statistics.csv").texts("row").subList(0, 1));
    assertTrue(
        work.read("output/study/tables/s-selection.tex")
            .replaceAll("[^A-Za-z0-9&]", "")
            .contains("Paid&1&6&4"));
  }
}
