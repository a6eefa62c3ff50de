package roy.stages.mte;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Table;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;

/** The outcome and the choice equation of a model, and how its rows were sampled. */
record Equations(Formula outcome, Formula choice, SurveyDesign survey) implements Serializable {
  List<String> columns() {
    return Stream.concat(outcome.columns().stream(), choice.columns().stream()).toList();
  }

  /** The columns of the choice equation that the outcome equation leaves out. */
  List<String> instruments() {
    Set<String> controls =
        outcome.regressorColumns().stream().map(Table::fold).collect(Collectors.toSet());
    return choice.regressorColumns().stream()
        .filter(column -> !controls.contains(Table.fold(column)))
        .toList();
  }
}
