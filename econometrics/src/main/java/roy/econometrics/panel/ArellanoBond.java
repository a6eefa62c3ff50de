package roy.econometrics.panel;

import java.util.Optional;
import java.util.function.UnaryOperator;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * Difference GMM (Arellano and Bond 1991), with Windmeijer's (2005) correction of the second step's
 * errors.
 */
public final class ArellanoBond {
  /**
   * The estimates. {@code autocorrelation} has the z statistics of the differenced errors at lags 1
   * and 2.
   */
  public record Fit(
      double[] coefficients,
      double[][] covariance,
      double[][] uncorrected,
      WaldTest hansen,
      double[] autocorrelation) {}

  private final double[] y;
  private final Columns x;
  private final Columns z;
  private final Timeline timeline;
  private final Groups units;
  private final double[][] reach;

  /** By instrument as it was given, its coordinates on z. */
  private final double[][] onBasis;

  /** The rows are equations in differences. */
  public ArellanoBond(double[] y, Columns x, Columns instruments, Timeline timeline) {
    this.y = y;
    this.x = x;
    this.z = Basis.of(instruments).columns();
    onBasis = instruments.cross(Vectors.constant(y.length, 1), z);
    this.timeline = timeline;
    units = timeline.units();
    reach = x.cross(Vectors.constant(y.length, 1), z);
  }

  public int instruments() {
    return z.width();
  }

  private static double[][] inverse(double[][] matrix) {
    return Cholesky.of(matrix)
        .orElseThrow(
            () ->
                new EstimationException(
                    "The moments do not identify the equation, or are more than the units can weigh. Limit the instruments' lags, or drop collinear terms."))
        .inverse();
  }

  /**
   * Moore and Penrose's, of the instruments as they were given, where periods with few units leave
   * the matrix singular.
   */
  private double[][] generalisedInverse(double[][] spread) {
    Semidefinite factor = new Semidefinite(spread);
    if (factor.kept().length == spread.length) {
      return inverse(spread);
    }
    Columns range =
        Basis.of(
                Columns.of(
                        Matrices.times(
                            Matrices.transpose(factor.root()), Matrices.transpose(onBasis)))
                    .select(factor.kept()))
            .columns();
    double[][] directions = Matrices.times(range.list().toArray(double[][]::new), onBasis);
    return Matrices.sandwich(
        Matrices.transpose(directions), inverse(Matrices.sandwich(directions, spread)));
  }

  private Columns byUnit(double[] values) {
    return Columns.of(
        units.count(), z.list().stream().map(column -> units.sums(column, values)).toList());
  }

  private UnaryOperator<double[]> lagOrZero(int lag) {
    UnaryOperator<double[]> earlier = timeline.lag(lag);
    return values -> Vectors.map(earlier.apply(values), value -> Double.isNaN(value) ? 0 : value);
  }

  private final class Step {
    final double[][] weights;
    final double[][] bread;
    final double[][] map;
    final double[] coefficients;
    final double[] residuals;
    final Columns moments;

    Step(double[][] spread) {
      weights = generalisedInverse(spread);
      bread = inverse(Matrices.sandwich(reach, weights));
      map = Matrices.times(bread, Matrices.times(reach, weights));
      coefficients = Matrices.times(map, z.transposeTimes(y));
      residuals = Vectors.plus(y, -1, x.times(coefficients));
      moments = byUnit(residuals);
    }

    /** The weighted moments. */
    double[] pull() {
      return Matrices.times(weights, z.transposeTimes(residuals));
    }

    double autocorrelation(int lag, double[][] covariance) {
      double[] earlier = lagOrZero(lag).apply(residuals);
      double[] products = units.sums(earlier, residuals);
      double[] slopes = x.transposeTimes(earlier);
      return Vectors.sum(products)
          / Math.sqrt(
              Vectors.dot(products, products)
                  - 2 * Vectors.dot(slopes, Matrices.times(map, moments.transposeTimes(products)))
                  + Vectors.dot(slopes, Matrices.times(covariance, slopes)));
    }
  }

  public Fit fit(boolean twoSteps) {
    double[][] neighbours = z.cross(Vectors.constant(y.length, 1), z.map(lagOrZero(1)));
    Step first =
        new Step(
            Matrices.plus(
                Matrices.scaled(z.gram(), 2),
                -1,
                Matrices.plus(neighbours, 1, Matrices.transpose(neighbours))));
    double[][] robust = Matrices.sandwich(first.map, first.moments.gram());
    int rank = new Semidefinite(first.moments.gram()).kept().length;
    Optional<Step> second =
        twoSteps || rank > x.width()
            ? Optional.of(new Step(first.moments.gram()))
            : Optional.empty();
    Step last = twoSteps ? second.orElseThrow() : first;
    double[][] covariance = twoSteps ? corrected(first, last, robust) : robust;
    return new Fit(
        last.coefficients,
        covariance,
        twoSteps ? last.bread : robust,
        new WaldTest(
            second
                .map(step -> Vectors.dot(step.pull(), z.transposeTimes(step.residuals)))
                .orElse(Double.NaN),
            rank - x.width()),
        Vectors.generate(2, k -> last.autocorrelation(k + 1, covariance)));
  }

  /** The second step's weights move with the first step's estimates. */
  private double[][] corrected(Step first, Step second, double[][] robust) {
    double[] pull = second.pull();
    double[][] slopes =
        Matrices.transpose(
            x.list().stream()
                .map(this::byUnit)
                .map(
                    own ->
                        Matrices.times(
                            second.map,
                            Vectors.plus(
                                own.transposeTimes(first.moments.times(pull)),
                                1,
                                first.moments.transposeTimes(own.times(pull)))))
                .toArray(double[][]::new));
    double[][] cross = Matrices.times(slopes, second.bread);
    return Matrices.plus(
        Matrices.plus(second.bread, 1, Matrices.sandwich(slopes, robust)),
        1,
        Matrices.plus(cross, 1, Matrices.transpose(cross)));
  }
}
