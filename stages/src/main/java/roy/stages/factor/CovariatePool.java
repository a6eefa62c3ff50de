package roy.stages.factor;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;

/**
 * The covariates of all a model's formulas, each once, with the intercept first. They can be
 * centred, so that nothing depends on their origins.
 */
final class CovariatePool {
  private final Map<String, Design> byName = new LinkedHashMap<>();
  private final Map<String, List<String>> byFormula = new HashMap<>();
  final List<String> names;
  final Columns columns;

  /** What has been taken from each. */
  final double[] centres;

  CovariatePool(List<Formula> formulas, Table table, boolean centred) {
    for (Formula formula : formulas) {
      Design design = Design.of(formula.regressors(), List.of(), true, table);
      List<String> own = design.names();
      byFormula.put(formula.canonical(), own);
      IntStream.range(0, own.size())
          .forEach(j -> byName.putIfAbsent(own.get(j), design.select(new int[] {j})));
    }
    names = List.copyOf(byName.keySet());
    Columns raw =
        Columns.of(
            table.rows(), byName.values().stream().map(d -> d.evaluate(table).get(0)).toList());
    centres = Vectors.generate(raw.width(), j -> j == 0 || !centred ? 0 : centre(raw.get(j)));
    columns = lessCentres(raw);
  }

  /** The mean, which for a constant is exact. */
  private static double centre(double[] column) {
    return column[0] + Vectors.sum(Vectors.map(column, value -> value - column[0])) / column.length;
  }

  private Columns lessCentres(Columns raw) {
    return Columns.of(
        raw.rows(),
        IntStream.range(0, centres.length)
            .mapToObj(j -> Vectors.map(raw.get(j), value -> value - centres[j]))
            .toList());
  }

  int[] places(Formula formula) {
    return Objects.requireNonNull(byFormula.get(formula.canonical())).stream()
        .mapToInt(names::indexOf)
        .toArray();
  }

  /** The same covariates, for the data of a policy. */
  Columns evaluate(Table changed) {
    return lessCentres(
        Columns.of(
            changed.rows(),
            byName.values().stream().map(d -> d.evaluateOther(changed).get(0)).toList()));
  }

  /** Those of the covariates that are not collinear on these rows. It names the others. */
  int[] independent(int[] places, int[] rows, String equation, Consumer<String> warnings) {
    Basis basis = Basis.of(columns.select(places).take(rows));
    if (basis.dropped().length > 0) {
      warnings.accept(
          "Dropped from "
              + equation
              + " as collinear with other terms: "
              + IntStream.of(basis.dropped())
                  .mapToObj(j -> names.get(places[j]))
                  .collect(Collectors.joining(", "))
              + ".");
    }
    return IntStream.of(basis.kept()).map(j -> places[j]).toArray();
  }
}
