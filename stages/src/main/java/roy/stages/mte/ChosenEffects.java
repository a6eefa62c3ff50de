package roy.stages.mte;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Curve;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Support;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.options.Options;
import roy.stages.options.Setting;

/**
 * The effects that a study asks for by name.
 *
 * @param lates intervals of resistance
 * @param at values of X, at which the curve is wanted. Other columns stay as they are, and are
 *     averaged over.
 */
record ChosenEffects(List<List<Double>> lates, Map<String, ColumnValues> at)
    implements Serializable {
  static final String AT = "_at.";

  static ChosenEffects read(Options options, Formula outcome) {
    List<Setting> items = options.items("late");
    List<Double> ends =
        items.stream().allMatch(item -> item.value() instanceof Number)
            ? options.numbers("late")
            : items.stream()
                .flatMap(
                    item ->
                        item.items() == null || item.items().size() != 2
                            ? Stream.of(Double.NaN)
                            : item.items().stream()
                                .map(
                                    end ->
                                        end.value() instanceof Number number
                                            ? number.doubleValue()
                                            : Double.NaN))
                .toList();
    List<List<Double>> lates =
        IntStream.range(0, ends.size() / 2)
            .mapToObj(k -> List.of(ends.get(2 * k), ends.get(2 * k + 1)))
            .toList();
    if (ends.size() % 2 == 1
        || lates.stream()
            .anyMatch(
                pair -> !(0 <= pair.get(0) && pair.get(0) < pair.get(1) && pair.get(1) <= 1))) {
      options.error("late", "must be [low, high] within 0 and 1, or a list of such pairs.");
    }
    Map<String, ColumnValues> at = new TreeMap<>();
    options
        .entries("at")
        .forEach(
            (name, table) -> at.put(name, ColumnValues.read(table, outcome.regressorColumns())));
    return new ChosenEffects(lates, at);
  }

  static String term(List<Double> late) {
    return "late_" + Numbers.exact(late.get(0)) + "_" + Numbers.exact(late.get(1));
  }

  /** A LATE that reaches beyond the curve's range is missing. */
  BiFunction<MteModel, MteSample, Estimates> prepare(
      MteDesign design, String estimator, double years) {
    Map<String, double[]> means = new TreeMap<>();
    at.forEach(
        (name, values) ->
            means.put(
                name,
                design
                    .x
                    .evaluateOther(values.setIn(design.rows.table()))
                    .means(design.sample.weights())));
    return (model, sample) -> {
      Estimates rows = new Estimates();
      Curve curve = model.curve();
      Support range = curve.range();
      BiConsumer<String, Double> putLates =
          (group, gain) ->
              lates.forEach(
                  late ->
                      rows.put(
                          group,
                          term(late),
                          range.contains(late.get(0)) && range.contains(late.get(1))
                              ? (gain + mean(curve, late.get(0), late.get(1))) / years
                              : Double.NaN));
      if (!lates.isEmpty()) {
        putLates.accept(estimator, model.effects(sample).meanGain());
      }
      means.forEach(
          (name, x) -> {
            double gain = Vectors.dot(x, model.gain());
            rows.put(
                estimator + AT + name,
                "ate",
                (gain + mean(curve, range.low(), range.high())) / years);
            putLates.accept(estimator + AT + name, gain);
            rows.put(
                estimator + AT + name,
                EffectRows.curveTerms("mte"),
                Vectors.map(
                    EffectRows.resistances(),
                    u -> range.contains(u) ? (gain + curve.at(u)) / years : Double.NaN));
          });
      return rows;
    };
  }

  private static double mean(Curve curve, double low, double high) {
    return (curve.integral(high) - curve.integral(low)) / (high - low);
  }
}
