package roy.econometrics.mte;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.smoothing.Kernel;
import roy.econometrics.smoothing.KernelSum;

/**
 * The density of the propensity given an index of X, which stands in for f(P | X): the paper's
 * footnote 25. It is a Gaussian product kernel estimate with Silverman's bandwidths, renormalised
 * on the support.
 */
public final class IndexDensity {
  private static final int CELLS = 1000;

  private final double[] index;
  private final double[] p;
  private final double[] weights;
  private final Support support;
  private final double indexBandwidth;
  private final double pBandwidth;

  /** Takes the people within the support. */
  public IndexDensity(double[] index, double[] p, double[] weights, Support support) {
    this.index = index;
    this.p = p;
    this.weights = weights;
    this.support = support;
    this.indexBandwidth = KernelSum.silverman(index, weights);
    this.pBandwidth = KernelSum.silverman(p, weights);
  }

  /** The density at the midpoints of equal cells of the support, given one value of the index. */
  public double[] given(double indexValue, int cells) {
    double[] near =
        Vectors.generate(
            p.length,
            i -> weights[i] * Kernel.GAUSSIAN.at((index[i] - indexValue) / indexBandwidth));
    double[] density = new KernelSum(pBandwidth, p, support.midpoints(cells)).of(near);
    return Vectors.scaled(density, cells / (support.width() * Vectors.sum(density)));
  }

  /**
   * The effects under these weights.
   *
   * @param joint normalised over people and resistances together, as {@link Effects} is
   * @param perX normalised for each person and then averaged, as the paper's text has it
   */
  public record IndexEffects(Averages joint, Averages perX) {}

  /** The averages of the MTE whose weights depend on the distribution of P. */
  public record Averages(double tt, double tut, Effects.Marginal mprte) {}

  /** Every weight is an expectation over P given the index, so each takes two kernel sums. */
  public IndexEffects effects(Curve curve, Link link, double[] gain) {
    double[] u = support.midpoints(CELLS);
    KernelSum overResistance = new KernelSum(pBandwidth, u, p);
    KernelSum overIndex = new KernelSum(indexBandwidth, index, index);
    UnaryOperator<double[]> sum =
        values -> overIndex.of(Vectors.product(overResistance.of(values), weights));
    double[] scale = Vectors.map(sum.apply(Vectors.constant(CELLS, 1)), total -> 1 / total);
    Function<DoubleUnaryOperator, double[]> expected =
        f -> Vectors.product(sum.apply(Vectors.map(u, f)), scale);

    double[] treatedLength = expected.apply(value -> value - support.low());
    double[] treatedIntegral =
        expected.apply(value -> curve.integral(value) - curve.integral(support.low()));
    double whole = curve.integral(support.high()) - curve.integral(support.low());
    List<double[]> averages = new ArrayList<>();
    averages.add(average(gain, treatedLength, treatedIntegral));
    averages.add(
        average(
            gain,
            Vectors.map(treatedLength, length -> support.width() - length),
            Vectors.map(treatedIntegral, part -> whole - part)));
    for (DoubleUnaryOperator rate :
        List.<DoubleUnaryOperator>of(
            value -> link.density(link.index(value)), value -> 1, value -> value)) {
      averages.add(
          average(
              gain,
              expected.apply(rate),
              expected.apply(value -> rate.applyAsDouble(value) * curve.at(value))));
    }
    IntFunction<Averages> pick =
        way ->
            new Averages(
                averages.get(0)[way],
                averages.get(1)[way],
                new Effects.Marginal(
                    averages.get(2)[way], averages.get(3)[way], averages.get(4)[way]));
    return new IndexEffects(pick.apply(0), pick.apply(1));
  }

  /** The joint and the per-person average, from each person's total weight and weighted k. */
  private double[] average(double[] gain, double[] mass, double[] weightedCurve) {
    double[] own = Vectors.generate(gain.length, i -> gain[i] + weightedCurve[i] / mass[i]);
    return new double[] {
      Vectors.mean(own, Vectors.product(weights, mass)), Vectors.mean(own, weights)
    };
  }
}
