package roy.stages.mte;

import java.util.function.Function;
import roy.data.Numbers;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Intervals;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/**
 * The section of the report on a marginal-returns model: its main results first, and then the first
 * stage, the tests, the weights and the coefficients.
 *
 * @param main the estimator whose curve the figures of weights use
 * @param sls whether they condition on Ichimura's index
 */
record MteExhibits(Subject subject, MteView view, String main, boolean sls)
    implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    findings(page);
    EffectExhibits effects = new EffectExhibits(view, page);
    ChoiceExhibits choice =
        new ChoiceExhibits(view, page, Estimates.from(context.input(FitPropensity.DESCRIPTION)));
    if (!view.estimators().isEmpty()) {
      effects.addMain();
    }
    new BoundsExhibits(view, page).add();
    choice.addFirstStage();
    if (!view.estimators().isEmpty() || page.estimates().has(TestLinearity.GROUP)) {
      new SelectionTestExhibits(view, page).add();
    }
    if (context.has(DescribeWeights.TABLE)) {
      new WeightFigures(view, page, Estimates.from(context.input(DescribeWeights.TABLE)), main, sls)
          .add();
    }
    choice.addAppendix();
    effects.addAppendix();
  }

  private void findings(Presentation page) {
    Estimates estimates = page.estimates();
    String choice = page.phrase(view.equations().choice().outcome().name());
    for (String estimator : view.estimators()) {
      Function<String, String> effect = term -> Intervals.of(estimates.get(estimator, term));
      String range = view.isRescaled(estimator) ? ", within the support" : "";
      page.checkedFinding(
          MteView.title(estimator)
              + range
              + ": the return"
              + view.perYear()
              + " to "
              + choice
              + " is "
              + effect.apply("ate")
              + " on average, "
              + effect.apply("tt")
              + " for the treated, and "
              + effect.apply("mprte_index")
              + " at the margin.",
          estimator);
    }
    Estimate iv = estimates.get(FitLinear.GROUP, "iv_propensity");
    page.finding(
        "OLS gives "
            + Presentation.inWords(estimates.get(FitLinear.GROUP, "ols"))
            + (iv.exists() ? ", and IV with the propensity " + Presentation.inWords(iv) : "")
            + ", from "
            + Numbers.count(estimates.value("fit", "n"), "row")
            + ".");
    Estimate slope = estimates.get("normal", NormalEstimator.SLOPE);
    if (slope.error() > 0) {
      String verdict =
          slope.high() < 0
              ? "People select on their gain"
              : slope.low() > 0
                  ? "Those most likely to be treated gain least"
                  : "Selection on gains is not significant at 5%";
      page.checkedFinding(
          verdict
              + ": the normal model's slope is "
              + Presentation.inWords(slope)
              + "."
              + (estimates.value("normal", NormalEstimator.MAXIMA) > 1
                  ? " But its likelihood has several maxima, which that error ignores."
                  : ""),
          "normal");
    }
  }
}
