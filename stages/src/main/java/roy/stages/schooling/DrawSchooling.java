package roy.stages.schooling;

import java.util.List;
import java.util.function.IntFunction;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.random.RandomStream;
import roy.econometrics.schooling.Solution;
import roy.econometrics.schooling.Student;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;

/** Draws each person's ability, schooling, work and wages at the maximum of the likelihood. */
record DrawSchooling(SchoolingSpec spec) implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    SchoolingSpec.Data data = spec.read(context, warning -> {});
    Table people = spec.firstRows(context);
    Solution solution = data.solve(data.layout().unpack(Fitted.from(context).parameters()));
    // Someone who is seen at no age of the model keeps a row from before it.
    int before = data.layout().model.starts().get(0) - 1;
    return number -> {
      List<Student> lives =
          solution.redraw(data.students(), RandomStream.of(context.seed(), number)).stream()
              .map(
                  life ->
                      life.ages().length > 0
                          ? life
                          : new Student(
                              life.ofWage(),
                              life.ofCost(),
                              life.level(),
                              new int[] {before},
                              new double[] {Double.NaN},
                              new boolean[1]))
              .toList();
      Panel panel = Panel.of(people, lives);
      Table table =
          panel
              .covariates()
              .with(Column.ofNumbers(spec.ageColumn(), panel.ages()))
              .with(Column.ofNumbers(spec.level(), panel.levels()))
              .with(spec.wage().outcome().standIn(panel.wages()));
      return spec.working().isEmpty()
          ? table
          : table.with(Column.ofNumbers(spec.working(), panel.working()));
    };
  }
}
