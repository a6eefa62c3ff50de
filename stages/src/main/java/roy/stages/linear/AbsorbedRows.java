package roy.stages.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.econometrics.linalg.Groups;
import roy.econometrics.regression.FixedEffects;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;

/**
 * The rows of an equation that are not alone in a fixed-effect group, with their groups.
 *
 * @param kept their places among the complete rows
 */
record AbsorbedRows(
    int[] kept,
    List<Groups> sets,
    List<Groups> clusters,
    double[] weights,
    FixedEffects effects,
    List<String> warnings) {
  private static final SharedWork<AbsorbedRows> SHARED = new SharedWork<>();

  static AbsorbedRows of(ModelSample complete, Formula formula, boolean shared) {
    if (!shared) {
      return make(complete, formula, false);
    }
    List<Object> key =
        new ArrayList<>(
            List.of(
                formula.fixedEffects(),
                formula.slopes().stream().map(Formula.Slope::name).toList(),
                complete.survey(),
                complete.rows().length));
    key.addAll(
        SharedWork.contents(
            complete.table(),
            Stream.of(
                    formula.fixedEffects().stream().flatMap(List::stream),
                    formula.slopes().stream().flatMap(slope -> slope.variable().columns().stream()),
                    complete.survey().columns().stream())
                .flatMap(names -> names)
                .toList()));
    return SHARED.get(key, () -> make(complete, formula, true));
  }

  private static AbsorbedRows make(ModelSample complete, Formula formula, boolean shared) {
    List<String> warnings = new ArrayList<>();
    int rows = complete.rows().length;
    List<Groups> all = formula.fixedEffects().stream().map(complete::groups).toList();
    int[] kept = FixedEffects.withoutSingletons(all, rows);
    if (kept.length == 0) {
      throw new DataException(
          "Every row is alone in its fixed-effect group, so nothing is left to estimate from.");
    }
    if (kept.length < rows) {
      warnings.add(
          Numbers.count(rows - kept.length, "row")
              + " dropped as singletons: each is alone in its fixed-effect group.");
    }
    ModelSample sample = complete.take(kept);
    List<Groups> sets =
        kept.length == rows ? all : all.stream().map(set -> set.take(kept)).toList();
    double[] weights = sample.weights();
    return new AbsorbedRows(
        kept,
        sets,
        sample.clusters(warnings::add),
        weights,
        new FixedEffects(sets, Rows.slopes(sample, formula), weights, shared),
        warnings);
  }
}
