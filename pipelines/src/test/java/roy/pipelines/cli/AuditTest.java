package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Csv;
import roy.data.Folders;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.pipelines.Browser;
import roy.pipelines.Workspace;
import roy.pipelines.methods.ComparativeAdvantage;

/** {@code roy audit}, on estimators whose faults are known from theory. */
class AuditTest {
  private static final String MEN =
      "[data.d]\npath = '"
          + Workspace.GRILICHES
          + "'\n[sample.s]\nsql = 'select *, s80 > 12 as college, least(greatest(s80 - 12, 0) // 2, 2) as level, row_number() over () % 40 as town from d'\n[model.m]\nsample = 's'\n";

  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private Workspace.Result audit(int samples, String... flags) {
    return work.roy(
        work.arguments(
            "audit",
            Stream.concat(Stream.of("--samples", Integer.toString(samples)), Stream.of(flags))
                .toArray(String[]::new)));
  }

  private double found(String group, String term, String column) throws IOException {
    Table all = work.csv("audit.csv");
    return all.filter(
            row -> all.text("group", row).equals(group) && all.text("term", row).equals(term))
        .numbers(column)[0];
  }

  /** A study of a file, whose lines are made of the row's number and a standard normal. */
  private void ofFile(int rows, Function<double[], String> line, String header, String model)
      throws IOException {
    Random random = new Random(1);
    work.write(
        "d.csv",
        IntStream.range(0, rows)
            .mapToObj(row -> line.apply(new double[] {row, random.nextGaussian()}))
            .collect(Collectors.joining("\n", header + "\n", "\n")));
    work.study("[data.d]\npath = 'd.csv'\n[model.m]\nsample = 'd'\n" + model);
  }

  @Test
  void leastSquaresPassesOnCardsRowsWithTheSpreadOfTheTextbook() throws IOException {
    work.study(
        Files.readString(Workspace.ROOT.resolve("studies/college-proximity.toml"))
            .replace("external/card.dta", Workspace.external("card/card.dta").toString()));
    audit(400, "--model", "ols").expect(0, "Passed");
    // Card's Table 2 has 0.075, and R a standard error of 0.003498.
    assertEquals(0.0747, found("coefficients", "educ", "truth"), 5e-5);
    assertEquals(0.003498, found("coefficients", "educ", "spread"), 4 * 0.003498 / Math.sqrt(800));
    assertEquals(0.95, found("coefficients", "educ", "coverage"), 4 * Math.sqrt(0.95 * 0.05 / 400));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method = 'regression'; formula = 'log(lw80) ~ s80 * rns + factor(level) | town'; weights = 'iq'; vcov = 'hc3'",
        "method = 'regression'; formula = 'lw80 ~ iq | s80 ~ med + kww'; cluster = ['town']",
        "method = 'choice'; formula = 'college ~ iq'; model = 'probit'",
        "method = 'choice'; formula = 'level ~ iq'; model = 'multinomial_logit'",
        "method = 'choice'; formula = 'level ~ iq'; model = 'ordered_probit'",
        "method = 'selection'; outcome = 'lw80 ~ expr80'; selection = 'college ~ expr80 + iq + med'",
        "method = 'multilevel'; formula = 'lw80 ~ s80'; groups = ['age80']",
        "method = 'mte'; outcome = 'lw80 ~ rns'; choice = 'college ~ rns + iq + med'; estimators = ['normal', 'polynomial']; bootstrap = 0"
      })
  void aSoundEstimatorPassesOnItsOwnFit(String model) throws IOException {
    work.study(MEN + model.replace("; ", "\n"));
    audit(60).expect(0, "Passed");
    assertEquals(0, Vectors.max(work.csv("audit.csv").numbers("failed")));
  }

  @Test
  void manyWeakInstrumentsAreBiasedTowardsLeastSquares() throws IOException {

    work.study(
"""
[data.d]
simulate = "covariates"
rows = 600
covariates = { u = {}, v = {} }
[sample.s]
sql = "select id % 30 as z, 0.01 * z + v as x, v + 0.3 * u as y from d"
[model.m]
method = "regression"
sample = "s"
formula = "y ~ 1 | x ~ factor(z)"
truth.coefficients.x = 0
""");
    audit(30).expect(0, "Biased: x", "Under-covered: x");
    // The bias is about that of least squares, 1, over 1 + μ² / K, with μ² = 600 × 0.0075 and K =
    // 29.
    assertEquals(1 / (1 + 4.5 / 29), found("coefficients", "x", "bias"), 0.08);
  }

  @Test
  void clusteredErrorsUnderCoverWithOneTreatedCluster() throws IOException {
    ofFile(
        400,
        r ->
            (r[1] + StrictMath.sin(3 * ((int) r[0] % 20)))
                + ","
                + ((int) r[0] % 20 == 0 ? 1 : 0)
                + ","
                + (int) r[0] % 20,
        "y,treated,g",
        "method = 'regression'\nformula = 'y ~ treated'\ncluster = ['g']\n");
    audit(100).expect(0, "Under-covered: treated");
    // The standard error leaves out the treated cluster's own shock, and so is 1 / √20 of the
    // spread.
    assertEquals(
        1 / Math.sqrt(20),
        found("coefficients", "treated", "mean_std_error")
            / found("coefficients", "treated", "spread"),
        0.08);
  }

  @Test
  void localIvAtThePapersBandwidthIsFlaggedOnAUShapedCurve() throws IOException {
    work.study(Files.readString(Workspace.ROOT.resolve("benchmarks/audits/mte-bandwidths.toml")));
    audit(20, "--model", "paper", "--set", "data.people.rows=10000")
        .expect(0, "Biased: ", "the curve local_iv mte");
    // The curve is 0.3 + 3u² − 3u + 0.5.
    assertEquals(0.05, found("local_iv", "mte_0.50", "truth"), 1e-9);
    assertTrue(found("local_iv", "mte_0.50", "bias") > 0.05);
  }

  @Test
  void schoolingFromOneStartIsFlagged() throws IOException {
    work.study(Files.readString(Workspace.ROOT.resolve("studies/schooling-choices.toml")));
    audit(
            30,
            Stream.of(
                    "data.people.rows=1000",
                    "data.people.last_age=26",
                    "data.people.loading_college=-0.8",
                    "model.choices.starts=1",
                    "model.choices.estimators=['likelihood']")
                .flatMap(setting -> Stream.of("--set", setting))
                .toArray(String[]::new))
        .expect(
            0,
            "Under-covered",
            "loading_college",
            "the search check starts (100.0% of samples)",
            "Change in the share with college");
    assertTrue(found("likelihood", "loading_college", "bias") > 0);
  }

  @Test
  void samplesFromASchoolingFitGiveItBack() throws IOException {
    work.write("d.csv", ComparativeAdvantage.csv(800));
    work.study(ComparativeAdvantage.STUDY + "starts = 4\n");
    audit(3).expect(0, "No verdict");
    Table all = work.csv("audit.csv");
    assertTrue(all.rows() > 30);
    assertEquals(
        0,
        all.filter(
                row ->
                    Math.abs(all.numbers("bias")[row])
                        > 4 * all.numbers("mean_std_error")[row] / Math.sqrt(3))
            .rows(),
        Csv.write(all));
  }

  @Test
  void moreSamplesExtendTheStoredOnesAndLeaveTheReportAndTheLockAlone() throws IOException {
    work.study(MEN + "method = 'regression'\nformula = 'lw80 ~ s80'\n");
    work.roy(work.arguments("lock")).expect(0);
    List<String> before =
        List.of(
            work.read("output/study/report.html"),
            work.read("output/study/run.json"),
            work.read("study.lock"));
    audit(50).expect(0, "50 samples to run. That will take about");
    audit(130, "--threads", "1").expect(0, "80 samples to run, and 50 stored");
    String extended = work.read("output/study/audit.csv");
    assertTrue(
        extended.startsWith(
            "model,group,term,truth,mean,bias,spread,mean_std_error,coverage,samples,failed\n"));
    assertEquals(
        before,
        List.of(
            work.read("output/study/report.html"),
            work.read("output/study/run.json"),
            work.read("study.lock")));
    assertEquals(Set.of(), work.ran());
    assertEquals(extended, work.read("output/study/audit.csv"));
    Folders.delete(work.store());
    audit(130).expect(0);
    assertEquals(extended, work.read("output/study/audit.csv"));
  }

  @Test
  void aMethodWithoutAFitToDrawFromSaysSo() throws IOException {
    work.study(MEN + "method = 'sensitivity'\nformula = 'lw80 ~ college + iq'\n");
    audit(5).expect(2, "m cannot be audited");
    audit(5, "--model", "n").expect(2, "has no model \"n\"");
    audit(0).expect(2, "--samples must be");
  }

  @Test
  void aModelThatFailsOrCannotBeDrawnLeavesTheOthersAudited() throws IOException {
    String models =
        MEN
            + "method = 'regression'\nformula = 'lw80 ~ s80'\n[model.levels]\nextends = 'm'\nformula = 'lw80 ~ 1 | factor(level) ~ med + iq'\n";
    work.study(models);
    audit(20).expect(0, "Passed", "levels cannot be audited. Its endogenous term");
    audit(20, "--model", "levels").expect(2, "levels cannot be audited");
    work.study(
        models + "[model.separated]\nmethod = 'choice'\nsample = 's'\nformula = 'college ~ s80'\n");
    audit(20).expect(1, "Passed", "separated cannot be audited: it fails on the real data");
  }

  @Test
  void aFitThatFailedItsOwnSearchIsNotPassed() throws IOException {
    work.write("d.csv", ComparativeAdvantage.csv(1500));
    work.study(ComparativeAdvantage.STUDY + "starts = 1\n");
    audit(2).expect(0, "In doubt: the samples come from a fit that failed its search check");
  }

  @Test
  void anInstrumentTooWeakForAMeanIsNotPassed() throws IOException {
    work.study(
        "[data.d]\npath = '"
            + Workspace.external("card/card.dta")
            + "'\n[model.m]\nmethod = 'regression'\nsample = 'd'\nformula = 'lwage ~ exper + exper^2 + black + south + smsa | educ ~ nearc2'\n");
    assertFalse(
        audit(100)
            .expect(0, "In doubt: educ has a spread", "Weak instruments")
            .out()
            .contains("Passed"));
  }

  @Test
  void twoWayClustersKeepTheSerialCorrelationThatFixedEffectsLeave() throws IOException {
    // Each of 60 groups has a trend of its own, and half are treated in the last five of ten years.
    ofFile(
        600,
        r -> {
          int g = (int) r[0] / 10;
          int t = (int) r[0] % 10;
          return (t * StrictMath.sin(g * g) + 0.3 * r[1])
              + ","
              + (g % 2 == 0 && t >= 5 ? 1 : 0)
              + ","
              + g
              + ","
              + t;
        },
        "y,treated,g,t",
        "method = 'regression'\nformula = 'y ~ treated | g + t'\ncluster = ['t', 'g']\n");
    audit(200).expect(0);
    // The trends have a variance of a half, and the two periods are five years apart.
    double spread = 5 * Math.sqrt(0.5 * 2 / 30);
    assertEquals(spread, found("coefficients", "treated", "spread"), 0.2 * spread);
  }

  @Test
  void failedSamplesAreCountedAndLeftOut() throws IOException {
    work.study(
"""
[data.d]
simulate = "covariates"
rows = 12
covariates = { x = {}, u = {} }
[sample.s]
sql = "select x, 2 * x + u > 0 as y from d"
[model.m]
method = "choice"
sample = "s"
formula = "y ~ x"
model = "probit"
truth.coefficients.x = 2
""");
    audit(40).expect(0, "Fragile", "Left out, as the estimation failed in");
    assertTrue(found("coefficients", "x", "failed") > 0);
    assertEquals(40, found("coefficients", "x", "failed") + found("coefficients", "x", "samples"));
  }

  @Test
  void thePageSaysWhatItAssumesAndFitsAPhone() throws Exception {
    work.study(
        MEN
            + "method = 'mte'\noutcome = 'lw80 ~ rns'\nchoice = 'college ~ rns + iq + med'\nbootstrap = 0\n");
    audit(5).expect(0);
    String page = work.read("output/study/audit.html");
    assertTrue(
        page.contains("An audit assumes that the model is true")
            && page.contains("Simulated data"));
    assertTrue(
        page.indexOf("The headline quantities") < page.indexOf("<svg")
            && page.indexOf("<svg") < page.indexOf("The other quantities"));
    Browser.check(work.folder, List.of(work.output("audit.html")), 380);
  }
}
