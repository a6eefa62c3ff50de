package roy.stages.schooling;

import java.util.Map;
import roy.data.Table;
import roy.stages.contract.Diagnostic;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;

/** What a subsidy does at a simulation's own parameters, to the people whom it drew. */
record TrueSubsidy(SimulateSchooling simulation, Subsidy subsidy) implements Diagnostic {
  @Override
  public Map<String, Table> run(StageContext context) {
    Table panel = context.input(Sample.DATA);
    double[] ages = panel.numbers("age");
    SchoolingSpec.Data people = simulation.people(panel.filter(row -> ages[row] == ages[0]));
    return Map.of(Estimates.TABLE, subsidy.effects(people, simulation.tastes()).toTable());
  }
}
