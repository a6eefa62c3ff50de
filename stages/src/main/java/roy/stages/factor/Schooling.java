package roy.stages.factor;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.stages.formula.Formula;

/**
 * The choice of schooling, as a study gives it.
 *
 * @param levels the values of the formula's outcome, from the lowest level to the highest
 * @param thresholds the terms of each threshold
 * @param costLoadings fixed or NaN for free; none unless the choice is the gain less a cost
 */
record Schooling(
    Formula formula, List<Double> levels, List<Formula> thresholds, List<Double> costLoadings)
    implements Serializable {
  List<Formula> formulas() {
    return Stream.concat(Stream.of(formula), thresholds.stream()).toList();
  }

  /** Each row's level, from 0. */
  int[] levelsOf(Table table) {
    double[] values = formula.outcome().values(table);
    int[] found = DoubleStream.of(values).mapToInt(value -> levels.indexOf(value + 0.0)).toArray();
    for (int row = 0; row < found.length; row++) {
      if (found[row] < 0) {
        throw new DataException(
            "The choice %s takes the value %s, which is not among its levels (%s). List its values under levels, or recode it.",
            formula.outcome().name(),
            Numbers.exact(values[row]),
            levels.stream().map(Numbers::exact).collect(Collectors.joining(", ")));
      }
    }
    return found;
  }

  /** A level as exhibits name it, such as "college = 1". */
  String label(int level) {
    return formula.outcome().name() + " = " + Numbers.exact(levels.get(level));
  }
}
