package roy.econometrics.discontinuity;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * The jump at a cut-off by local linear regression, with the bandwidth, the correction of bias and
 * the robust errors of Calonico, Cattaneo and Titiunik (2014).
 *
 * @param corrected whether residuals are scaled as in HC1, on each side
 * @param neighbours whether gaps from the nearest neighbours stand for residuals
 */
public record Discontinuity(
    double[] x, double[] weights, List<Groups> clusters, boolean corrected, boolean neighbours) {
  /** Silverman's constant for the triangular kernel. */
  private static final double PILOT = 2.576;

  /**
   * Where at least this share of a side's rows repeat a value, the first bandwidths reach so many
   * values.
   */
  private static final double REPEATED = 0.2;

  private static final int FEWEST_VALUES = 10;
  private static final double JUST_BEYOND = 1e-6;

  /** The estimate and its standard error, and both after the correction. */
  public record Jump(double value, double error, double unbiased, double robustError) {}

  public Discontinuity(double[] x, double[] weights, List<Groups> clusters, boolean corrected) {
    this(x, weights, clusters, corrected, false);
  }

  private double[] residuals(SideFit fit, double[] y) {
    return neighbours ? fit.gapsFromNeighbours(y) : fit.residuals(y, corrected);
  }

  private SideFit side(int side, double bandwidth, int degree) {
    return new SideFit(
        x,
        Vectors.generate(x.length, i -> x[i] >= 0 == (side == 1) ? weights[i] : 0),
        bandwidth,
        degree);
  }

  private double variance(double[] scores) {
    return Sandwich.meat(Columns.of(scores), Vectors.constant(x.length, 1), clusters)[0][0];
  }

  private double[] power(int degree) {
    return Vectors.map(x, value -> StrictMath.pow(value, degree));
  }

  public int[] counts(double bandwidth) {
    return new int[] {side(0, bandwidth, 1).count, side(1, bandwidth, 1).count};
  }

  /** {@code pilot} is the bandwidth of the quadratics that measure the bias. */
  public Jump sharp(double[] y, double bandwidth, double pilot) {
    double[][] sums = new double[4][x.length];
    for (int side = 0; side < 2; side++) {
      SideFit line = side(side, bandwidth, 1);
      SideFit curve = side(side, pilot, 2);
      SideFit wider = bandwidth > pilot ? line : curve;
      double[] plain = Vectors.scaled(line.weights(0), 2 * side - 1);
      double[] unbiased = Vectors.plus(plain, -Vectors.dot(plain, power(2)), curve.weights(2));
      Vectors.addTo(sums[0], 1, plain);
      Vectors.addProduct(sums[1], plain, residuals(neighbours ? wider : line, y));
      Vectors.addTo(sums[2], 1, unbiased);
      Vectors.addProduct(sums[3], unbiased, residuals(neighbours ? wider : curve, y));
    }
    return new Jump(
        Vectors.dot(sums[0], y),
        Math.sqrt(variance(sums[1])),
        Vectors.dot(sums[2], y),
        Math.sqrt(variance(sums[3])));
  }

  /** The jump in the outcome over that in the treatment. */
  public Jump fuzzy(double[] y, double[] treatment, double bandwidth, double pilot) {
    double first = sharp(treatment, bandwidth, pilot).value();
    double ratio = sharp(y, bandwidth, pilot).value() / first;
    Jump linear =
        sharp(Vectors.scaled(Vectors.plus(y, -ratio, treatment), 1 / first), bandwidth, pilot);
    return new Jump(ratio, linear.error(), ratio + linear.unbiased(), linear.robustError());
  }

  /** Those that minimise the mean squared error of the jump, and of its bias. */
  public double[] bandwidths(double[] y) {
    return bandwidths((fit, power) -> y);
  }

  /**
   * The same for the ratio of a fuzzy design. Where one side's treatment never varies, they are the
   * outcome's.
   */
  public double[] bandwidths(double[] y, double[] treatment) {
    boolean varies =
        Stream.of(Vectors.where(x, value -> value < 0), Vectors.where(x, value -> value >= 0))
            .map(rows -> Vectors.take(treatment, rows))
            .allMatch(own -> Vectors.min(own) < Vectors.max(own));
    return !varies
        ? bandwidths(y)
        : bandwidths(
            (fit, power) -> {
              double below = Vectors.dot(fit.weights(power), treatment);
              return Vectors.plus(
                  Vectors.scaled(y, 1 / below),
                  -Vectors.dot(fit.weights(power), y) / (below * below),
                  treatment);
            });
  }

  /** The outcome may depend on a side's fit, and on the power whose coefficient is wanted. */
  private double[] bandwidths(BiFunction<SideFit, Integer, double[]> y) {
    double spread =
        Math.min(
            Vectors.deviation(x, weights), (Quantiles.of(x, 0.75) - Quantiles.of(x, 0.25)) / 1.349);
    double widest = Math.max(-Vectors.min(x), Vectors.max(x));
    List<double[]> distances =
        Stream.of(Vectors.where(x, value -> value < 0), Vectors.where(x, value -> value >= 0))
            .map(rows -> Vectors.map(Vectors.take(x, rows), Math::abs))
            .toList();
    List<double[]> values =
        distances.stream().map(own -> Arrays.stream(own).distinct().sorted().toArray()).toList();
    IntToDoubleFunction reaching =
        count ->
            values.stream()
                .mapToDouble(own -> own[Math.min(count, own.length) - 1] + JUST_BEYOND * widest)
                .max()
                .orElseThrow();
    double least =
        IntStream.range(0, 2)
                .anyMatch(
                    side -> values.get(side).length <= (1 - REPEATED) * distances.get(side).length)
            ? reaching.applyAsDouble(FEWEST_VALUES)
            : 0;
    double first =
        Math.max(
            least,
            Math.min(
                widest,
                PILOT
                    * spread
                    * StrictMath.pow(values.get(0).length + values.get(1).length, -0.2)));
    double beyond = least > 0 ? JUST_BEYOND * widest : 0;
    double third =
        Math.max(
            least,
            Math.min(
                widest,
                best(
                    y,
                    3,
                    3,
                    first,
                    new double[] {beyond - Vectors.min(x), beyond + Vectors.max(x)},
                    0)));
    // A quadratic needs three values on each side, and a line two.
    double pilot =
        atLeast(
            Math.min(widest, best(y, 2, 2, first, new double[] {third, third}, 3)), reaching, 3);
    return new double[] {
      atLeast(Math.min(widest, best(y, 1, 0, first, new double[] {pilot, pilot}, 3)), reaching, 2),
      pilot
    };
  }

  private static double atLeast(double bandwidth, IntToDoubleFunction reaching, int values) {
    return bandwidth > reaching.applyAsDouble(values)
        ? bandwidth
        : reaching.applyAsDouble(values + 1);
  }

  /**
   * The variance of the estimated bias, times {@code caution}, keeps a bandwidth finite where there
   * seems to be none.
   */
  private double best(
      BiFunction<SideFit, Integer, double[]> outcome,
      int degree,
      int power,
      double forVariance,
      double[] forBias,
      double caution) {
    double variance = 0;
    double bias = 0;
    double doubt = 0;
    for (int side = 0; side < 2; side++) {
      SideFit fit = side(side, forVariance, degree);
      SideFit higher = side(side, forBias[side], degree + 1);
      double[] y = outcome.apply(fit, power);
      double constant =
          Vectors.dot(fit.weights(power), power(degree + 1))
              / StrictMath.pow(forVariance, degree + 1 - power);
      variance +=
          (2 * power + 1)
              * StrictMath.pow(forVariance, 2 * power + 1)
              * variance(Vectors.product(fit.weights(power), residuals(fit, y)));
      bias += (2 * side - 1) * constant * Vectors.dot(higher.weights(degree + 1), y);
      doubt +=
          caution
              * constant
              * constant
              * variance(Vectors.product(higher.weights(degree + 1), residuals(higher, y)));
    }
    return StrictMath.pow(
        variance / (2 * (degree + 1 - power) * (bias * bias + doubt)), 1.0 / (2 * degree + 3));
  }

  /** One side's local line at a point. */
  public double line(double[] y, double bandwidth, int side, double at) {
    SideFit fit = side(side, bandwidth, 1);
    return Vectors.dot(Vectors.plus(fit.weights(0), at, fit.weights(1)), y);
  }
}
