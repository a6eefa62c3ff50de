package roy.stages.schooling;

import java.util.Map;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** A subsidy at the maximum of the likelihood. */
record EvaluateSubsidy(SchoolingSpec spec, Subsidy subsidy) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    SchoolingSpec.Data data = spec.read(context, warning -> {});
    return Map.of(
        Estimates.TABLE,
        Fitted.from(context).of(at -> subsidy.effects(data, data.layout().unpack(at))).toTable());
  }
}
