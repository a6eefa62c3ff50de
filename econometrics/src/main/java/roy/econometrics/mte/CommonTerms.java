package roy.econometrics.mte;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * Controls and fixed effects that add the same to both potential outcomes. An estimator first takes
 * them out of the outcome, as a regression that also has its own terms finds them. By Frisch and
 * Waugh's theorem its least squares are then those of that regression.
 */
public record CommonTerms(Columns controls, List<Groups> effects) {
  /** Stands in for a curve of any shape. */
  private static final Spline FLEXIBLE = new Spline(2, List.of(0.25, 0.5, 0.75));

  public static CommonTerms none(int rows) {
    return new CommonTerms(Columns.none(rows), List.of());
  }

  public boolean isEmpty() {
    return controls.width() == 0 && effects.isEmpty();
  }

  CommonTerms take(int[] rows) {
    return new CommonTerms(
        controls.take(rows),
        effects.stream()
            .map(set -> rows.length == controls.rows() ? set : set.take(rows))
            .toList());
  }

  /** For equation 9 with this curve. */
  public static MteSample netOfPooled(MteSample sample, double[] p, Spline spline) {
    return net(sample, () -> pooled(sample, p, spline), sample.x().rank() + spline.size());
  }

  /** For equation 9 with any smooth curve. */
  public static MteSample netOfSmooth(MteSample sample, double[] p) {
    return net(sample, () -> pooled(sample, p, FLEXIBLE), 1);
  }

  private static Columns pooled(MteSample sample, double[] p, Spline spline) {
    return sample
        .x()
        .columns()
        .scaleRows(p)
        .append(spline.columns(p, j -> u -> spline.integral(j, u)));
  }

  /** For a regression in each arm, on x and on some terms for selection into it. */
  static MteSample netOfArms(MteSample sample, IntFunction<Columns> selection) {
    return net(
        sample,
        () ->
            sample
                .x()
                .columns()
                .append(selection.apply(1))
                .scaleRows(sample.treated())
                .append(selection.apply(0).scaleRows(Vectors.map(sample.treated(), s -> 1 - s))),
        Integer.MAX_VALUE);
  }

  /** The first so many of the estimator's terms must be identified. */
  private static MteSample net(MteSample sample, Supplier<Columns> terms, int needed) {
    CommonTerms common = sample.common();
    if (common.isEmpty()) {
      return sample;
    }
    Columns shared = sample.x().columns().append(common.controls());
    Columns own = terms.get();
    Columns all = shared.append(own);
    LinearRegression model =
        new LinearRegression(
            LinearProblem.of(sample.outcome(), all, Vcov.CLASSICAL)
                .sampled(sample.weights(), List.of())
                .absorbing(common.effects()));
    LinearFit fit = model.fit(LinearRegression.Estimator.TSLS, 0);
    if (IntStream.range(0, Math.min(needed, own.width()))
        .anyMatch(j -> Arrays.binarySearch(fit.kept(), shared.width() + j) < 0)) {
      throw new EstimationException(
          "Among people with the same controls and fixed effects, the propensity does not vary enough for this curve. Use a simpler one, or fewer controls.");
    }
    double[] part =
        common
            .controls()
            .times(
                Arrays.copyOfRange(
                    Vectors.with(new double[all.width()], fit.kept(), fit.coefficients()),
                    sample.x().rank(),
                    shared.width()));
    List<double[]> effects = common.effects().isEmpty() ? List.of() : model.fixedEffects(fit);
    for (int set = 0; set < effects.size(); set++) {
      Vectors.addTo(part, 1, Vectors.take(effects.get(set), common.effects().get(set).codes()));
    }
    double mean = Vectors.mean(part, sample.weights());
    return sample.withOutcome(
        Vectors.generate(part.length, i -> sample.outcome()[i] - part[i] + mean));
  }
}
