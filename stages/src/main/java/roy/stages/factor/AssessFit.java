package roy.stages.factor;

import java.util.Map;
import roy.data.Table;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;

/** The likelihood and the tests of fit of the study's own model. */
record AssessFit(FactorSpec spec) implements Stage {
  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    FactorDesign design = new FactorDesign(spec, context);
    Assessment assessment =
        new Assessment(
            design,
            new Posterior(context.input(SampleChains.DRAWS))
                .spaced(Assessment.DRAWS).stream().map(design.rows()::read).toList(),
            RandomStream.of(context.seed(), 0));
    return Map.of(
        Estimates.TABLE,
        assessment.estimates().toTable(),
        Curves.TABLE,
        assessment.curves().toTable());
  }
}
