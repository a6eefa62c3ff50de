package roy.stages.factor;

import java.util.List;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The section of the report on a factor model. */
record FactorExhibits(Subject subject, FactorView view, List<Rival> rivals)
    implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    Curves curves = new Curves(Estimates.merged(context.numbered(Curves.TABLE)));
    ModelExhibits model = new ModelExhibits(view, page, curves);
    if (context.has(ImputeEarnings.PROFILES)) {
      new EarningsExhibits(view, page).add(context.input(ImputeEarnings.PROFILES));
    }
    model.add();
    FitExhibits fit = new FitExhibits(view, page);
    fit.addFit(curves, rivals);
    if (!view.spec().outcomes().isEmpty()) {
      for (Comparison pair : view.setting().pairs()) {
        new ReturnTables(view, page, pair).add();
        if (view.setting().hasTotal()) {
          new ReturnFigures(view, page, pair, curves).add();
          new UncertaintyExhibits(view, page, pair, curves).add();
        }
      }
    }
    fit.addMixing(context.input(Posterior.MIXING), context.input(SampleChains.TRACES));
  }
}
