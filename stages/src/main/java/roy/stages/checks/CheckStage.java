package roy.stages.checks;

import java.util.Map;
import roy.data.Table;
import roy.stages.contract.Diagnostic;
import roy.stages.contract.StageContext;

/** The stage that checks a model or a policy. */
public interface CheckStage extends Diagnostic {
  void check(StageContext context, Checks checks);

  @Override
  default Map<String, Table> run(StageContext context) {
    Checks checks = new Checks();
    check(context, checks);
    return Map.of(Checks.TABLE, checks.toTable());
  }
}
