package roy.stages.factor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import roy.data.Table;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.factor.RestrictionTests;
import roy.econometrics.random.RandomStream;
import roy.stages.checks.Check;
import roy.stages.checks.Checks;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** The likelihood of the study's own model, its tests of fit, and the tests of its restrictions. */
record AssessFit(FactorSpec spec) implements Stage {
  /** Among the tests: the covariate that follows has no place in the outcomes that leave it out. */
  static final String OMITTED = "omitted_";

  static final String RESTRICTION = "restriction";

  /** The group of the one-sided test that a larger gain draws people in. */
  static final String ATTRACTION = "attraction";

  private static final int SCORE_DRAWS = 12;

  /** The chance that a true model gets a warning of each kind. */
  private static final double LEVEL = 0.005;

  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    FactorDesign design = new FactorDesign(spec, context);
    Assessment assessment =
        new Assessment(
            design, design.draws(context, Assessment.DRAWS), RandomStream.of(context.seed(), 0));
    Estimates estimates = assessment.estimates();
    RestrictionTests tests = new RestrictionTests(design.data, design.draws(context, SCORE_DRAWS));
    omissions(tests.omissions(), design, estimates, context);
    restriction(tests, estimates, context);
    return Map.of(
        Estimates.TABLE, estimates.toTable(), Curves.TABLE, assessment.curves().toTable());
  }

  /** Turns the tests of the restrictions among its estimates into checks. */
  static void check(Estimates fit, Checks checks) {
    List<String> omitted =
        fit.terms(Assessment.P_VALUES).stream().filter(test -> test.startsWith(OMITTED)).toList();
    omitted.stream()
        .min(Comparator.comparingDouble(test -> fit.value(Assessment.P_VALUES, test)))
        .ifPresent(
            test ->
                checks.add(
                    Check.restriction(
                        "omitted_covariates",
                        "leaving " + test.substring(OMITTED.length()) + " out of the outcomes",
                        fit.value(Assessment.P_VALUES, test),
                        LEVEL / omitted.size())));
    DoubleStream.of(fit.value(Assessment.P_VALUES, RESTRICTION), fit.value(ATTRACTION, "p_value"))
        .filter(p -> !Double.isNaN(p))
        .min()
        .ifPresent(
            p ->
                checks.add(
                    Check.restriction(
                        "gain_less_cost", "the choice being the gain less a cost", p, LEVEL)));
  }

  private static void omissions(
      Map<Integer, RestrictionTests.Test> tests,
      FactorDesign design,
      Estimates estimates,
      StageContext context) {
    List<String> rejected = new ArrayList<>();
    tests.forEach(
        (covariate, test) -> {
          String name = design.covariates.names.get(covariate);
          Assessment.put(OMITTED + name, test.statistic(), test.df(), estimates);
          if (test.df() > 0 && test.pValue() < LEVEL / tests.size()) {
            rejected.add(name);
          }
        });
    if (!rejected.isEmpty()) {
      context.warn(
          "The outcomes depend on "
              + String.join(", ", rejected)
              + ", which their equations leave out. The model takes that for selection on the factors, and its returns can be far off. Add such a term to the outcomes, or to a factor's mean.");
    }
  }

  private static void restriction(
      RestrictionTests tests, Estimates estimates, StageContext context) {
    tests
        .proportionality()
        .ifPresent(test -> Assessment.put(RESTRICTION, test.statistic(), test.df(), estimates));
    tests
        .attraction()
        .ifPresent(
            z ->
                estimates
                    .put(ATTRACTION, "z", z)
                    .put(ATTRACTION, "p_value", StandardNormal.cdf(z)));
    boolean turnsAway = estimates.value(ATTRACTION, "p_value") < LEVEL;
    if (turnsAway || estimates.value(Assessment.P_VALUES, RESTRICTION) < LEVEL) {
      context.warn(
          "The data rejects that the choice is the gain less a cost: "
              + (turnsAway
                  ? "what raises the gain lowers enrolment."
                  : "what moves the gain does not move the choice in proportion.")
              + " Net returns, net regret and choices under other information rest on that. Add those covariates to the choice, or set restricted = false.");
    }
  }
}
