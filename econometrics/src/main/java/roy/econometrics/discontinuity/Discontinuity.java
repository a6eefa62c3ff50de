package roy.econometrics.discontinuity;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * The jump at a cut-off by local polynomials, with the bandwidth, the correction of bias and the
 * robust errors of Calonico, Cattaneo and Titiunik (2014).
 *
 * @param corrected whether residuals are scaled as in HC1, on each side
 * @param neighbours whether gaps from the nearest neighbours stand for residuals
 */
public record Discontinuity(
    double[] x,
    double[] weights,
    List<Groups> clusters,
    boolean corrected,
    boolean neighbours,
    Window window,
    int degree,
    Columns controls) {
  public Discontinuity(
      double[] x, double[] weights, List<Groups> clusters, boolean corrected, boolean neighbours) {
    this(x, weights, clusters, corrected, neighbours, Window.TRIANGULAR, 1, Columns.none(x.length));
  }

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

  private SideFit side(int side, double bandwidth, int order) {
    return new SideFit(
        x,
        Vectors.generate(x.length, i -> x[i] >= 0 == (side == 1) ? weights[i] : 0),
        bandwidth,
        order,
        window);
  }

  /**
   * A variable less the controls' part, with one coefficient on each over these fits (Calonico,
   * Cattaneo, Farrell and Titiunik 2019). Controls are centred where the kernel is, so levels stay.
   */
  private double[] adjusted(double[] y, List<SideFit> fits) {
    if (controls.width() == 0) {
      return y;
    }
    UnaryOperator<double[]> rest =
        values ->
            fits.stream()
                .map(fit -> fit.weightedResiduals(values))
                .reduce((a, b) -> Vectors.plus(a, 1, b))
                .orElseThrow();
    double[] roots =
        fits.stream()
            .map(fit -> fit.weighted(Vectors.constant(x.length, 1)))
            .reduce((a, b) -> Vectors.plus(a, 1, b))
            .orElseThrow();
    Basis basis =
        Basis.of(Columns.none(x.length))
            .extend(
                controls.map(rest),
                Vectors.generate(
                    controls.width(),
                    j -> 1e-10 * Vectors.norm(Vectors.product(controls.get(j), roots))));
    double[] part =
        controls
            .select(basis.kept())
            .times(basis.toCoefficients(basis.columns().transposeTimes(rest.apply(y))));
    double mean = Vectors.mean(part, Vectors.product(roots, roots));
    return Vectors.generate(y.length, i -> y[i] - part[i] + mean);
  }

  /** The same over both sides of the estimate. */
  public double[] adjusted(double[] y, double bandwidth) {
    return controls.width() == 0
        ? y
        : adjusted(y, List.of(side(0, bandwidth, degree), side(1, bandwidth, degree)));
  }

  private double variance(double[] scores) {
    return Sandwich.meat(Columns.of(scores), Vectors.constant(x.length, 1), clusters)[0][0];
  }

  private double[] power(int exponent) {
    return Vectors.map(x, value -> StrictMath.pow(value, exponent));
  }

  public int[] counts(double bandwidth) {
    return new int[] {side(0, bandwidth, degree).count, side(1, bandwidth, degree).count};
  }

  /**
   * {@code pilot} is the bandwidth of the polynomials of the next degree, which measure the bias.
   */
  public Jump sharp(double[] outcome, double bandwidth, double pilot) {
    double[] y = adjusted(outcome, bandwidth);
    double[][] sums = new double[4][x.length];
    for (int side = 0; side < 2; side++) {
      SideFit line = side(side, bandwidth, degree);
      SideFit curve = side(side, pilot, degree + 1);
      SideFit wider = bandwidth > pilot ? line : curve;
      double[] plain = Vectors.scaled(line.weights(0), 2 * side - 1);
      double[] unbiased =
          Vectors.plus(plain, -Vectors.dot(plain, power(degree + 1)), curve.weights(degree + 1));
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
    return bandwidths((fit, power) -> adjusted(y, List.of(fit)));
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
              double[] outcome = adjusted(y, List.of(fit));
              double[] taken = adjusted(treatment, List.of(fit));
              double below = Vectors.dot(fit.weights(power), taken);
              return Vectors.plus(
                  Vectors.scaled(outcome, 1 / below),
                  -Vectors.dot(fit.weights(power), outcome) / (below * below),
                  taken);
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
                window.pilot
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
                    degree + 2,
                    degree + 2,
                    first,
                    new double[] {beyond - Vectors.min(x), beyond + Vectors.max(x)},
                    0)));
    // A quadratic needs three values on each side, and a line two.
    double pilot =
        atLeast(
            Math.min(
                widest, best(y, degree + 1, degree + 1, first, new double[] {third, third}, 3)),
            reaching,
            degree + 2);
    return new double[] {
      atLeast(
          Math.min(widest, best(y, degree, 0, first, new double[] {pilot, pilot}, 3)),
          reaching,
          degree + 1),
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
      int order,
      int power,
      double forVariance,
      double[] forBias,
      double caution) {
    double variance = 0;
    double bias = 0;
    double doubt = 0;
    for (int side = 0; side < 2; side++) {
      SideFit fit = side(side, forVariance, order);
      SideFit higher = side(side, forBias[side], order + 1);
      double[] y = outcome.apply(fit, power);
      double constant =
          Vectors.dot(fit.weights(power), power(order + 1))
              / StrictMath.pow(forVariance, order + 1 - power);
      variance +=
          (2 * power + 1)
              * StrictMath.pow(forVariance, 2 * power + 1)
              * variance(Vectors.product(fit.weights(power), residuals(fit, y)));
      bias += (2 * side - 1) * constant * Vectors.dot(higher.weights(order + 1), y);
      doubt +=
          caution
              * constant
              * constant
              * variance(Vectors.product(higher.weights(order + 1), residuals(higher, y)));
    }
    return StrictMath.pow(
        variance / (2 * (order + 1 - power) * (bias * bias + doubt)), 1.0 / (2 * order + 3));
  }

  /** One side's local polynomial at a point. */
  public double line(double[] y, double bandwidth, int side, double at) {
    SideFit fit = side(side, bandwidth, degree);
    double[] sum = fit.weights(0);
    for (int power = 1; power <= degree; power++) {
      sum = Vectors.plus(sum, StrictMath.pow(at, power), fit.weights(power));
    }
    return Vectors.dot(sum, y);
  }
}
