package roy.stages.mte;

import java.util.List;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Effects;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.stages.estimates.Estimates;

/** The rows that every estimator gives, per year of schooling. */
final class EffectRows {
  static final List<String> MPRTES = List.of("mprte_index", "mprte_additive", "mprte_proportional");
  static final String AT_MEAN_X = "_at_mean_x";

  /** The resistances at which curves are reported. */
  static final List<Double> RESISTANCES =
      IntStream.range(1, 100).mapToObj(percent -> percent / 100.0).toList();

  private static final List<String> SUFFIXES =
      RESISTANCES.stream().map(u -> "_" + Numbers.fixed(u, 2)).toList();

  private EffectRows() {}

  /** The terms of a curve: mte_0.01 to mte_0.99, for the prefix mte. */
  static List<String> curveTerms(String prefix) {
    return SUFFIXES.stream().map(suffix -> prefix + suffix).toList();
  }

  static double[] resistances() {
    return RESISTANCES.stream().mapToDouble(u -> u).toArray();
  }

  /** Takes k(u) at the {@link #RESISTANCES}. */
  static Estimates of(String group, Effects effects, double[] curve, double years) {
    Estimates rows = new Estimates();
    rows.put(group, "ate", effects.ate() / years)
        .put(group, "tt", effects.tt() / years)
        .put(group, "tut", effects.tut() / years);
    put(rows, group, effects.mprte(), "", years);
    put(rows, group, effects.atMeanX(), AT_MEAN_X, years);
    return rows.put(
        group, curveTerms("mte"), Vectors.map(curve, k -> (effects.meanGain() + k) / years));
  }

  static Estimates of(String group, MteModel model, MteSample sample, double years) {
    return of(group, model.effects(sample), Vectors.map(resistances(), model.curve()::at), years);
  }

  static void put(
      Estimates rows, String group, Effects.Marginal mprte, String suffix, double years) {
    double[] values = {mprte.index(), mprte.additive(), mprte.proportional()};
    rows.put(
        group,
        MPRTES.stream().map(term -> term + suffix).toList(),
        Vectors.scaled(values, 1 / years));
  }
}
