package roy.stages.simulate;

import java.util.Map;
import roy.data.Labels;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;

/** Draws covariates alone, from which a sample's SQL builds the rest. */
public record SimulateCovariates(Covariates covariates) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    return Map.of(
        Sample.DATA, covariates.draw(context.seed()), Sample.LABELS, new Labels().toTable());
  }

  @Override
  public boolean isRandom() {
    return true;
  }
}
