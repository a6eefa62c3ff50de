package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The estimators of sections 2 and 3 of Meghir and Rivkin (2010), on data with a known answer. */
class ReturnsTest {
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  /** The query reads independent standard normals u, v, w and z from d. */
  private Workspace.Result run(int rows, String sql, String model) throws IOException {
    return work.study(
            "[data.d]\nsimulate = 'covariates'\nrows = "
                + rows
                + "\ncovariates = { u = {}, v = {}, w = {}, z = {} }\n[sample.s]\nsql = '''"
                + sql
                + " '''\n[model.m]\nsample = 's'\n"
                + model)
        .run()
        .expect(0);
  }

  private static void near(double truth, Estimate estimate) {
    assertEquals(truth, estimate.value(), 4 * estimate.error());
  }

  private Workspace.Result bounds(double directEffect) throws IOException {
    return run(
        8000,
        "select z, case when 0.9 + 0.8 * z + 0.4 * u + v > 0 then u + "
            + directEffect
            + " * z end as y from d",
        "method = 'bounds'\noutcome = 'y'\ninstrument = 'z'\nquantiles = [0.5]\nbootstrap = 60\nsmoothing = 0.1\n");
  }

  @Test
  void boundsHoldTheTrueMedianAndNarrowWithEachRestriction() throws IOException {
    assertFalse(bounds(0).err().contains("cross"));
    Estimates ours = work.estimates("m");
    List<String> rules =
        ours.groups().stream().filter(group -> ours.terms(group).contains("lower_0.5")).toList();
    assertEquals(9, rules.size());
    for (String rule : rules) {
      Estimate bound = ours.get(rule, "lower_0.5");
      assertTrue(bound.low() < 0 && bound.high() > 0, rule + bound);
    }
    ToDoubleFunction<String> width =
        rule -> ours.value(rule + ".all", "upper_0.5") - ours.value(rule + ".all", "lower_0.5");
    for (String pair :
        List.of(
            "median<worst_case",
            "monotone<worst_case",
            "exclusion<monotone",
            "monotone_and_dominance<monotone")) {
      assertTrue(
          width.applyAsDouble(pair.substring(0, pair.indexOf('<')))
              < width.applyAsDouble(pair.substring(pair.indexOf('<') + 1)),
          pair);
    }
  }

  @Test
  void boundsCrossWhenTheInstrumentMovesWages() throws IOException {
    bounds(1).expect(0, "The bounds cross under exclusion");
    assertTrue(work.estimates("m").value("crossing_p.all", "monotone") > 0.05);
  }

  @Test
  void nonparametricIvAndTheLimitSetFindAReturnThatBends() throws IOException {
    run(
        20000,
        """
        select z, 10 + 2 * (4 * z + v > -4)::integer + 4 * (4 * z + v > 4)::integer as educ,
          case educ when 10 then 0 when 12 then 0.4 else 0.5 end + 0.3 * v + 0.2 * u as y from d""",
        "method = 'nonparametric'\nformula = 'y ~ 1 | educ ~ z + z^2 + z^3'\nestimators = ['iv', 'limit_set']\nbootstrap = 20\nlimit_bandwidth = 0.01\n");
    Estimates ours = work.estimates("m");
    for (String group : List.of("iv", "limit_set_gains")) {
      near(0.4, ours.get(group, "12"));
      near(0.5, ours.get(group, "16"));
      assertTrue(ours.get(group, "12").error() < 0.05);
    }
  }

  @Test
  void aWeakInstrumentHasNoLimitSetAndAnUnboundedSet() throws IOException {
    run(
            500,
            "select id % 2 as z, id // 2 % 2 as educ, u + educ as y from d",
            """
        method = 'regression'
        formula = 'y ~ 1 | x ~ z'
        [model.limit]
        method = 'nonparametric'
        sample = 's'
        formula = 'y ~ 1 | educ ~ z'
        estimators = ['limit_set']
        bootstrap = 0
        """
                .replace("x ~ z", "I(educ + 0.001 * z) ~ z"))
        .expect(0, "The Anderson-Rubin set is unbounded", "The data has no limit set");
  }

  @Test
  void compliersAreThoseWhomTheOfferMoves() throws IOException {
    run(
        1000,
        "select id % 2 as z, id // 2 % 10 < 2 + 5 * (id % 2) as x, u as y from d",
        "method = 'regression'\nformula = 'y ~ 1 | x ~ z'\n");
    assertArrayEquals(
        new double[] {0.5, 0.2, 0.3}, work.estimates("m").values("compliance"), 1e-12);
  }

  @Test
  void averageMarginalEffectsOfAProbitHaveTheirClosedForm() throws IOException {
    run(
        20000,
        "select z, w > 0 as d, 0.75 * z + 0.5 * (w > 0)::integer + u > 0 as y from d",
        "method = 'choice'\nmodel = 'probit'\nformula = 'y ~ z + d'\n");
    // Over z the index has a deviation of 1.25, so the dummy moves Φ(0) to Φ(0.4).
    near(0.655422 - 0.5, work.estimates("m").get("marginal_effects", "d"));
    near(0.6 * (0.398942 + 0.368270) / 2, work.estimates("m").get("marginal_effects", "z"));
  }

  private void schooling(String... changes) throws IOException {
    work.study(Files.readString(Workspace.ROOT.resolve("studies/schooling-choices.toml")));
    for (int k = 0; k < changes.length; k += 2) {
      work.replace("study.toml", changes[k], changes[k + 1]);
    }
  }

  @Test
  void theThreeEstimatorsRecoverOneTruth() throws IOException {
    schooling("rows = 2000", "rows = 1000", "last_age = 30", "last_age = 27");
    work.run("--profile", "full", "--set", "model.choices.iterations=1500").expect(0);
    for (String estimator : List.of("likelihood", "moments", "quasi_posterior")) {
      work.assertRecovered(30, group -> group.startsWith(estimator));
    }
  }

  @Test
  void theMomentsRecoverTheTruthWhenWagesAndYearsAreMissingByLevelAndCovariate()
      throws IOException {
    schooling(
        "last_age = 30",
        "last_age = 27",
        "sample = \"people\"",
        "sample = 'seen'",
        "[model.choices]",
        """
        [sample.seen]
        sql = '''
        select * replace (case when hash(id, age) % 10 >= 4 - 2 * level + 2 * (score > 0)::integer then lwage end as lwage)
        from people where level > 0 or id % 2 = 0 or age < 23 order by id, age'''
        [model.choices]""");
    work.run().expect(0);
    work.assertRecovered(30, group -> group.startsWith("moments"));
  }

  @Test
  void momentsThatDriveTheWeightOfMoneyToZeroGiveAnErrorAndNoEstimates() throws IOException {
    work.study(Files.readString(Workspace.ROOT.resolve("studies/returns-to-schooling.toml")));
    work.environment.put("ROY_DATA_PATH", Workspace.ROOT.resolve("data/raw").toString());
    work.run("--stage", "sequence.moments", "--set", "model.sequence.estimators=['moments']")
        .expect(1, "sequence.moments: The weight of money in the choice runs to zero");
  }

  @Test
  void aFactorAndATerminalValueAreRecovered() throws IOException {
    schooling(
        "types = 2",
        "factors = 1\nterminal_value = true",
        "ability_2 = 0.5",
        "sd_ability = 0.3\nterminal_college = 0.2",
        "[\"likelihood\", \"moments\"]",
        "[\"likelihood\"]");
    work.run().expect(0);
    work.assertRecovered(30, group -> true);
  }

  @Tag("recovery")
  @Test
  void aSecondFactorThatTheDataLacksLeavesTheOtherEstimatesRight() throws IOException {
    schooling(
        "rows = 2000",
        "rows = 1000",
        "ability_2 = 0.5",
        "sd_ability = 0.3",
        "types = 2\ncovariates",
        "factors = 1\ncovariates",
        "types = 2",
        "factors = 2",
        "[\"likelihood\", \"moments\"]",
        "[\"likelihood\"]");
    assertFalse(work.run().expect(0).err().contains("lower maximum"));
    near(1.1, work.estimates("choices").get("likelihood", "loading_high_school"));
    near(1.3, work.estimates("choices").get("likelihood", "loading_college"));
  }

  @Test
  void theChoiceToWorkIsRecovered() throws IOException {
    schooling(
        "rows = 2000",
        "rows = 500\nparticipation = true\nsd_leisure = 0.08\nleisure_statutory = 0.06\nleisure_high_school = 0.07\nleisure_college = 0.1",
        "last_age = 30",
        "last_age = 26",
        "estimators = [\"likelihood\", \"moments\"]",
        "working = 'working'");
    work.run().expect(0);
    work.assertRecovered(35, group -> true);
  }
}
