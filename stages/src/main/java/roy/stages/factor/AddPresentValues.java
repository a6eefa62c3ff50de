package roy.stages.factor;

import java.util.Map;
import roy.data.Column;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;

/** The model's sample, with the present values that the earnings panel gives. */
record AddPresentValues() implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Table people = context.input(Sample.DATA);
    for (Column imputed : context.input(ImputeEarnings.VALUES).columns()) {
      people = people.with(imputed);
    }
    return Map.of(Sample.DATA, people);
  }
}
