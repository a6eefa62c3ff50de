package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Sha256;
import roy.pipelines.Workspace;

/** Bad input gets a clear error or warning, and loses nothing. */
class BadInputTest {
  private static final String DATA = "[data.men]\npath = '" + Workspace.GRILICHES + "'\n";
  private static final String OLS =
      "[model.ols]\nmethod = 'regression'\nsample = 'men'\nformula = 'lw80 ~ s80'\n";

  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private static String mte(String name, String outcome, String choice, String more) {
    return "[model."
        + name
        + "]\nmethod = 'mte'\nsample = 's'\noutcome = '"
        + outcome
        + "'\nchoice = '"
        + choice
        + "'\n"
        + more
        + "\n";
  }

  private static String sample(String columns) {
    return "[sample.s]\nsql = \"select *, s80 > 12 as college, " + columns + " from men\"\n";
  }

  @Test
  void allErrorsOfAStudyAreReportedTogetherBeforeAnythingRuns() throws IOException {
    work.study(
        DATA
            + """
            [sample.adults]
            sql = "select * from mne"
            [sample.lucky]
            sql = "select * from men where random() < 0.5"
            [model.a]
            method = "regresion"
            sample = "men"
            [model.b]
            method = "regression"
            sample = "men"
            formula = "lw80 ~ s80 + tenur"
            vcov = "hc9"
            [model.c]
            method = "mte"
            sample = "men"
            outcome = "lw80 ~ (iq"
            bootstrp = 10
            years = -4
            [policy.men]
            model = "c"
            [policy.p]
            model = "b"
            """);
    String errors = work.run().expect(2).err().replace(work.folder + File.separator, "");
    assertEquals(
        """
        study.toml:4: sample.adults.sql names "mne", which is no source or sample.
          Did you mean "men"?
        study.toml:6: sample.lucky.sql uses random, which can differ from run to run. Write the value out; for a repeatable random draw, use hash(id).
        study.toml:8: model.a.method cannot be "regresion".
          Did you mean "regression"?
        study.toml:13: model.b.formula names "tenur", but data "men" has no such column.
          Did you mean "tenure"?
        study.toml:14: model.b.vcov cannot be "hc9".
          Did you mean "hc0"?
        study.toml:15: model.c.choice is missing.
        study.toml:18: model.c.outcome needs ")" after "lw80~(iq", but ends there.
        study.toml:19: model.c.bootstrp is not an option.
          Did you mean "bootstrap"?
        study.toml:20: model.c.years must be a positive number, not -4.
        study.toml:21: policy.men has the name of data.men. Names must be unique in a study, whatever their case.
        study.toml:24: policy.p.model names a model whose method has no counterfactuals.
        11 errors in study.toml.
        """,
        errors);
    assertFalse(Files.exists(work.store()));
  }

  @Test
  void misspeltColumnsAloneStopEveryEstimation() throws IOException {
    work.study(
        DATA + OLS + "[model.other]\nextends = 'ols'\nformula = 'lw80 ~ s08'\nweights = 'nope'\n");
    work.run()
        .expect(
            2,
            "study.toml:9: model.other.formula names \"s08\"",
            "Did you mean \"s80\"",
            "model.other.weights names \"nope\"");
    assertEquals(Set.of("men"), work.stages("ran"));
  }

  @Test
  void brokenFilesAndFlagsAreRefusedWithoutAStackTrace() throws IOException {
    work.run().expect(2, "There is no such file");
    work.study("title = \"open\n").run().expect(2, "study.toml:1: This is not valid TOML");
    work.study("data = 3\nprofile = 1\n")
        .run()
        .expect(2, "data must be a table", "A profile must be a table");
    work.study("[data.x]\npath = 'absent.csv'\n")
        .run()
        .expect(2, "study.toml:2: data.x needs the file");
    work.study(DATA + "sha256 = '" + "0".repeat(64) + "'\n")
        .run()
        .expect(2, "does not match", Sha256.of(Workspace.GRILICHES));
    work.study(DATA + "[sample.a]\nsql = 'from b'\n[sample.b]\nsql = 'from a'\n")
        .run()
        .expect(2, "a reads b reads a");
    work.study(DATA + "[model.a]\nextends = 'b'\n[model.b]\nextends = 'a'\n")
        .run()
        .expect(2, "makes a circle");
    work.study(DATA + "[profile.full]\nseed = 2\n")
        .run("--profile", "ful")
        .expect(2, "Did you mean \"full\"");
    work.run("--set", "seed").expect(2, "KEY=VALUE");
    work.run("--threads", "0").expect(2, "--threads");
    work.run("--nonsense").expect(2, "Unknown option");
    work.write("bad.csv", "y,x\n1,2\n3,four\n5,6\n");
    String errors =
        work.study("[data.x]\npath = 'bad.csv'\n")
            .run()
            .expect(2, "bad.csv): \"four\" on line 3")
            .err();
    assertFalse(errors.contains("\tat "));
    work.run("--verbose").expect(2, "\tat roy.data");
  }

  @Test
  void aFailedStageStopsOnlyItsDependantsAndLeavesNoOldReport() throws IOException {
    String good =
        DATA
            + sample("case when s80 > 16 then iq else 0 end as doctor")
            + OLS
            + mte("m", "lw80 ~ iq", "college ~ iq + med", "bootstrap = 0");
    work.study(good).run().expect(0);
    String report = Files.readString(work.output("report.html"));

    work.study(
        good.replace("iq + med", "iq + med + doctor").replace("lw80 ~ s80", "lw80 ~ s80 + iq"));
    for (int again = 0; again < 2; again++) {
      work.run().expect(1, "m.propensity: Perfect separation: doctor predicts");
      assertEquals(Set.of("m.propensity"), work.stages("failed"));
      assertTrue(
          work.stages(again == 0 ? "ran" : "cached").contains("ols")
              && work.stages("skipped").containsAll(Set.of("m.normal", "report")));
    }
    assertTrue(Files.readString(work.output("report.html")).contains("There is no current report"));
    assertTrue(Files.readString(work.output("../index.html")).contains("No current report"));
    assertFalse(
        Files.exists(work.output("estimates.csv"))
            || Files.exists(work.output("tables/ols-coefficients.tex")));

    assertEquals(Set.of(), work.study(good).ran());
    assertEquals(report, Files.readString(work.output("report.html")));
    work.study(good + "typo = 1\n").run().expect(2);
    assertTrue(Files.readString(work.output("report.html")).contains("There is no current report"));
  }

  @Test
  void dataThatAModelCannotUseIsNamed() throws IOException {
    work.study(
        DATA
            + sample(
                "if(rns = 1, 'south', 'north') as region, tenure - 1 as signed, if(med > 12, 'high', 'low') as mother")
            + "[model.log]\nmethod = 'regression'\nsample = 's'\nformula = 'lw80 ~ log(tenure)'\n"
            + "[model.text]\nextends = 'log'\nformula = 'region ~ iq'\n"
            + "[model.weight]\nextends = 'log'\nformula = 'lw80 ~ iq'\nweights = 'signed'\n"
            + mte("years", "lw80 ~ iq", "s80 ~ iq + med", "")
            + mte(
                "fine",
                "lw80 ~ iq",
                "college ~ iq + mother",
                "bootstrap = 0\nestimators = ['normal']")
            + mte(
                "binary", "lw80 ~ 1", "college ~ smsa", "bootstrap = 0\nestimators = ['local_iv']")
            + "[policy.unseen]\nmodel = 'fine'\nset = { mother = \"'middle'\" }\n"
            + "[policy.holes]\nmodel = 'fine'\nset = { mother = \"if(iq > 100, mother, null)\" }\n");
    work.run()
        .expect(
            2,
            "log(tenure) is infinite or undefined in",
            "Column \"region\" is text",
            "The weight signed is negative",
            "The choice s80 must be 0 or 1",
            "takes the level \"middle\", which is not in the estimation sample",
            "The policy leaves mother missing",
            "Local IV differentiates");
    assertTrue(work.stages("ran").contains("fine.normal"));
  }

  @Test
  void aPolicyMayOnlyChangeInstruments() throws IOException {
    work.study(
        DATA
            + sample("1 as one")
            + mte("m", "lw80 ~ iq", "college ~ iq + med", "")
            + mte("none", "lw80 ~ iq", "college ~ iq", "")
            + "[policy.p]\nmodel = 'm'\nset = { iq = 'iq + 1' }\n");
    work.run()
        .expect(2, "policy.p.set.iq is not an instrument", "model.none.choice has no instrument");
  }

  @Test
  void warningsReachTheTerminalAndTheReportWhetherCachedOrNot() throws IOException {
    work.study(
        DATA
            + sample(
                "nullif(iq, 93) as score, 2 * s80 as twice, least(kww, 50) + (iq = 145)::int * 99 as cell, hash(iq, kww) % 10 as noise")
            + "[model.ols]\nmethod = 'regression'\nsample = 's'\nformula = 'lw80 ~ s80 + twice + score | cell'\ncluster = ['year']\nvcov = 'hc1'\n"
            + "[model.iv]\nmethod = 'regression'\nsample = 's'\nformula = 'lw80 ~ 1 | s80 ~ noise'\n"
            + mte(
                "m",
                "lw80 ~ rns",
                "college ~ rns + noise",
                "bootstrap = 0\nestimators = ['polynomial']\ndegree = 1\nbandwidth = 0.2")
            + "[policy.far]\nmodel = 'm'\nset = { noise = 'noise + 100' }\n");
    String[] warnings = {
      "dropped for missing values (score ",
      "Dropped as collinear with the fixed effects or other terms: twice",
      "dropped as singletons",
      "Few clusters: year has only 7",
      "model.ols.vcov has no effect",
      "Weak instruments for s80",
      "Weak instruments: their joint",
      "Thin common support",
      "rest on extrapolation",
      "model.m.bandwidth has no effect",
      "weight lies outside the support"
    };
    work.run().expect(0, warnings);
    work.run().expect(0, warnings);
    assertEquals(Set.of(), work.stages("ran"));
    new Workspace.Result(0, Files.readString(work.output("report.html")), "").expect(0, warnings);
  }

  @Test
  void failedReplicatesAreCountedAndTooManyLeaveOnlyThePointEstimates() throws IOException {
    // A term that k people have in each arm is lost from an arm in a share of about 2 exp(-k) of
    // resamples.
    String rare = "row_number() over (partition by s80 > 12 order by hash(iq, lw, kww)) <= ";
    work.study(
        DATA
            + sample("(" + rare + "4)::integer * iq as few, (" + rare + "1)::integer * iq as fewer")
            + mte(
                "m",
                "lw80 ~ iq",
                "college ~ iq + med + few",
                "bootstrap = 200\nestimators = ['local_iv']"));
    work.run()
        .expect(0, "of 200 bootstrap replicates failed and are left out", "Perfect separation");
    work.replace("study.toml", "med + few", "med + fewer");
    work.run()
        .expect(1, "of 200 bootstrap replicates failed, which is more than a tenth", "Report: ");
    assertTrue(work.estimates("m").get("local_iv", "ate").exists());
    assertTrue(Double.isNaN(work.estimates("m").get("local_iv", "ate").error()));
    work.run().expect(1, "a bootstrap was given up");
  }
}
