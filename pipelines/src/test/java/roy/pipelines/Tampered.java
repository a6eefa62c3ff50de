package roy.pipelines;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.inject.Guice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.pipelines.cli.Wiring;
import roy.pipelines.engine.Rehearsal;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;

/** A study's check, run again on inputs that a fault elsewhere might have given it. */
public final class Tampered {
  private final Rehearsal results;
  private final Step step;
  private final Study study;

  /** Computes the check's own stage, what it needs, and the other stages named. */
  public Tampered(Workspace work, String check, List<String> others, String... settings) {
    study =
        Guice.createInjector(new Wiring(Map.of()))
            .getInstance(StudyPlanner.class)
            .plan(
                work.folder.resolve("study.toml"), new StudyFile.Overrides("", List.of(settings)));
    assertEquals(List.of(), study.problems().errors());
    Set<String> needed =
        study.withAncestors(Stream.concat(Stream.of(check), others.stream()).toList());
    results = new Rehearsal(study, own -> needed.contains(own.name()));
    assertEquals(Map.of(), results.failures());
    step = study.steps().stream().filter(own -> own.name().equals(check)).findFirst().orElseThrow();
  }

  public Stage stage() {
    return step.stage();
  }

  public Table table(String stage, String table) {
    return results.table(stage, table).orElseThrow();
  }

  public StageContext context() {
    return context(UnaryOperator.identity(), name -> false);
  }

  private StageContext context(UnaryOperator<Table> change, Predicate<String> chosen) {
    Map<String, Table> inputs = new HashMap<>();
    step.inputs()
        .forEach(
            (name, input) -> {
              Table whole = table(input.stage(), input.table());
              Table own = whole.select(input.columnsOf(whole.digest()));
              inputs.put(name, chosen.test(name) ? change.apply(own) : own);
            });
    return new StageContext(inputs, study.seed(step), null);
  }

  /** The failed checks, each as its kind and term, with the inputs whose names match changed. */
  public Set<String> failed(String inputs, UnaryOperator<Table> change) {
    return failed((CheckStage) step.stage(), context(change, name -> name.matches(inputs)));
  }

  public Set<String> failed() {
    return failed((CheckStage) step.stage(), context());
  }

  public static Set<String> failed(CheckStage stage, StageContext context) {
    Checks checks = new Checks();
    stage.check(context, checks);
    return checks.failed().stream()
        .map(check -> check.kind().label() + " " + check.term())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Changes a column in some rows. */
  public static UnaryOperator<Table> changing(
      String column, BiPredicate<Table, Integer> rows, DoubleUnaryOperator change) {
    return table -> {
      double[] values = table.numbers(column);
      return table.with(
          Column.ofNumbers(
              column,
              Vectors.generate(
                  values.length,
                  row -> rows.test(table, row) ? change.applyAsDouble(values[row]) : values[row])));
    };
  }
}
