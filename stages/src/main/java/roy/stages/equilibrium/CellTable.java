package roy.stages.equilibrium;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Cohorts;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.ModelSample;

/**
 * Aggregate cells, with a row for each sex, schooling, year and age.
 *
 * @param columns the names that the table has for {@link #KEYS}
 */
record CellTable(
    Split split, Map<String, String> columns, int entryAge, int collegeYears, int workingYears)
    implements Serializable {
  static final String CELLS = "cells";
  static final List<String> KEYS =
      List.of("year", "age", "population", "working", "log_wage", "hours");

  List<String> needed() {
    return Stream.concat(split.columns().stream(), columns.values().stream()).toList();
  }

  private double[] numbers(Table table, String key) {
    return ModelSample.numbers(table, requireNonNull(columns.get(key)));
  }

  /** Refuses cells that cannot be, and years that are missing. */
  void check(Table table) {
    double[] groups = split.groups(table);
    Set<List<Double>> seen = new HashSet<>();
    double[][] values = KEYS.stream().map(key -> numbers(table, key)).toArray(double[][]::new);
    for (int row = 0; row < table.rows(); row++) {
      String problem =
          values[0][row] != Math.rint(values[0][row]) || values[1][row] != Math.rint(values[1][row])
              ? "needs whole numbers as its year and age"
              : !(values[2][row] > 0)
                  ? "needs a positive population"
                  : values[3][row] < 0 || values[3][row] > 1
                      ? "needs a share from 0 to 1 as working"
                      : !seen.add(List.of(groups[row], values[0][row], values[1][row]))
                          ? "has two rows"
                          : "";
      if (!problem.isEmpty()) {
        throw new DataException(
            "The cell of %s in %s at age %s %s.",
            split.name((int) groups[row] / 2, (int) groups[row] % 2),
            Numbers.exact(values[0][row]),
            Numbers.exact(values[1][row]),
            problem);
      }
    }
    long years = (long) (Vectors.max(values[0]) - Vectors.min(values[0]) + 1);
    for (int group = 0; group < 2 * split.sexes(); group++) {
      List<CellModel.Cell> own = of(table, group / 2, group % 2);
      if (years < 6
          || own.stream().mapToInt(CellModel.Cell::year).distinct().count() < years
          || own.stream().mapToInt(CellModel.Cell::experience).distinct().count() < 3) {
        throw new DataException(
            "The cells of %s need wages in each of six or more consecutive years, the same for all groups, and at three or more ages.",
            split.name(group / 2, group % 2));
      }
    }
  }

  /** Those of working age that have wages. */
  List<CellModel.Cell> of(Table table, int sex, int schooling) {
    double[][] values = KEYS.stream().map(key -> numbers(table, key)).toArray(double[][]::new);
    int begins = entryAge + schooling * collegeYears;
    return IntStream.of(Vectors.where(split.groups(table), group -> group == 2 * sex + schooling))
        .filter(
            row ->
                values[1][row] >= begins
                    && values[1][row] < entryAge + workingYears
                    && values[3][row] > 0
                    && !Double.isNaN(values[4][row]))
        .mapToObj(
            row ->
                new CellModel.Cell(
                    (int) values[0][row],
                    (int) values[1][row] - begins,
                    values[2][row],
                    values[3][row],
                    values[4][row],
                    values[5][row]))
        .toList();
  }

  /** Both schoolings together, at the ages at which both are past college. */
  List<Cohorts.Count> counts(Table table, int sex) {
    double[] groups = split.groups(table);
    Map<List<Integer>, double[]> sums = new LinkedHashMap<>();
    for (int row : Vectors.where(groups, group -> (int) group / 2 == sex)) {
      int age = (int) numbers(table, "age")[row];
      if (age >= entryAge + collegeYears) {
        sums.computeIfAbsent(
                    List.of((int) numbers(table, "year")[row] - age + entryAge, age),
                    key -> new double[2])[(int) groups[row] % 2] =
            numbers(table, "population")[row];
      }
    }
    return sums.entrySet().stream()
        .filter(e -> Vectors.min(e.getValue()) > 0)
        .map(
            e ->
                new Cohorts.Count(
                    e.getKey().get(0),
                    e.getKey().get(1),
                    Vectors.sum(e.getValue()),
                    e.getValue()[1]))
        .toList();
  }
}
