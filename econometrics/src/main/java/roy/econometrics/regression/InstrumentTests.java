package roy.econometrics.regression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import roy.econometrics.distribution.Tails;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Span;
import roy.econometrics.linalg.Vectors;

/**
 * What can be tested of a regression's instruments. Unless stated, it is under the regression's
 * kind of errors.
 */
public final class InstrumentTests {
  /** Points on the circle through infinity at which the Anderson-Rubin test is tried. */
  private static final int SCAN = 1001;

  /** An F statistic. */
  public record FTest(double statistic, int df, int residualDf) {
    public double pValue() {
      return Tails.f(statistic, df, residualDf);
    }
  }

  /**
   * The test of a zero coefficient, and the intervals of the 95% set. Their ends may be infinite,
   * and there may be none.
   */
  public record AndersonRubin(FTest zero, List<double[]> intervals) {}

  private final LinearRegression model;
  private final Span instruments;
  private final int[] excluded;

  public InstrumentTests(LinearRegression model) {
    this.model = model;
    instruments = model.instruments;
    excluded = IntStream.range(model.exogenous.rank(), instruments.rank()).toArray();
  }

  private double[] reach(double[] variable) {
    return Vectors.take(instruments.coordinates(variable), excluded);
  }

  private double[][] spread(double[] variable) {
    return Matrices.select(
        model.covariance.of(instruments, instruments.residual(variable)), excluded);
  }

  private static double wald(double[] values, double[][] spread) {
    return WaldTest.of(values, spread, IntStream.range(0, values.length).toArray()).statistic();
  }

  List<LinearFit.FirstStage> firstStages() {
    int count = model.endogenous.rank();
    Columns all =
        Columns.of(
            model.y.length, IntStream.range(0, count).mapToObj(model::netEndogenous).toList());
    return IntStream.range(0, count)
        .mapToObj(
            j -> {
              double[] own = all.get(j);
              double[] explained = reach(own);
              double[][] spread = spread(own);
              double conditional = wald(explained, spread);
              if (count > 1) {
                Columns others =
                    Basis.of(all.range(0, j).append(all.range(j + 1, count))).columns();
                double[][] predicted =
                    others.list().stream().map(this::reach).toArray(double[][]::new);
                double[] net =
                    Vectors.plus(
                        own,
                        -1,
                        others.times(
                            Matrices.times(
                                LinearRegression.inverse(
                                    Matrices.times(predicted, Matrices.transpose(predicted))),
                                Matrices.times(predicted, explained))));
                conditional = wald(reach(net), spread(net));
              }
              double[] errors = Matrices.standardErrors(spread);
              return new LinearFit.FirstStage(
                  wald(explained, spread) / excluded.length,
                  conditional / (excluded.length - count + 1),
                  Vectors.dot(explained, explained) / Vectors.dot(errors, errors),
                  excluded.length,
                  Vectors.dot(explained, explained) / Vectors.dot(own, own));
            })
        .toList();
  }

  private int surplus() {
    return instruments.rank() - model.rank();
  }

  /**
   * n times the R² of the residuals on the instruments. It takes the errors to be homoskedastic.
   */
  public WaldTest sargan() {
    return sargan(false);
  }

  /** By default n is net of the fixed effects. */
  public WaldTest sargan(boolean onAllRows) {
    double[] residuals = model.kClass(1).residuals();
    double[] explained = instruments.coordinates(residuals);
    int rows = onAllRows ? residuals.length : model.covariance.residualDf(0);
    return new WaldTest(
        rows * Vectors.dot(explained, explained) / Vectors.dot(residuals, residuals), surplus());
  }

  /** The criterion of two-step GMM. NaN if its weights do not exist. */
  public WaldTest hansen() {
    Optional<double[][]> weights =
        Cholesky.of(model.covariance.raw(instruments, model.kClass(1).residuals()))
            .map(Cholesky::inverse);
    return new WaldTest(
        weights
            .map(
                w -> {
                  double[] sums = instruments.coordinates(model.gmm(w).residuals());
                  return Vectors.dot(sums, Matrices.times(w, sums));
                })
            .orElse(Double.NaN),
        surplus());
  }

  /**
   * Whether the first stage's residuals add to least squares. With classical errors it is Wu and
   * Hausman's.
   */
  public FTest endogeneity() {
    Columns regressors = model.endogenous.columns();
    Span both =
        Span.of(
            regressors.append(regressors.map(instruments::residual)),
            Vectors.constant(2 * regressors.width(), 1e-9));
    int[] added = IntStream.range(regressors.width(), both.rank()).toArray();
    double[] y = model.exogenous.residual(model.y);
    int rank = model.exogenous.rank() + both.rank();
    double[][] spread =
        model.covariance.of(
            both,
            both.residual(y),
            rank,
            () -> Collections.nCopies(2, model.exogenous.columns().append(both.columns())));
    return new FTest(
        WaldTest.of(both.coordinates(y), spread, added).statistic() / added.length,
        added.length,
        model.covariance.testDf(rank));
  }

  /**
   * For one endogenous regressor. The search for the set is finest within some {@code scale} of
   * {@code centre}.
   */
  public AndersonRubin andersonRubin(double centre, double scale) {
    double[] x = Vectors.scaled(model.netEndogenous(0), scale);
    double[] u = Vectors.plus(model.y, -centre / scale, x);
    double[] ofU = reach(u);
    double[] ofX = reach(x);
    double[][] uu = spread(u);
    double[][] xx = spread(x);
    double[][] ux = Matrices.plus(Matrices.plus(spread(Vectors.plus(u, 1, x)), -1, uu), -1, xx);
    // The coefficient is centre + scale · tan(angle).
    DoubleUnaryOperator statistic =
        angle -> {
          double c = StrictMath.cos(angle);
          double s = StrictMath.sin(angle);
          return wald(
                  Vectors.plus(Vectors.scaled(ofU, c), -s, ofX),
                  Matrices.plus(Matrices.plus(Matrices.scaled(uu, c * c), -c * s, ux), s * s, xx))
              / excluded.length;
        };
    int df = model.covariance.testDf(instruments.rank());
    double critical = Tails.fCritical95(excluded.length, df);
    double[] angles =
        Vectors.grid(-Math.PI / 2, Math.PI / 2, excluded.length > 60 ? SCAN / 5 : SCAN);
    double[] gaps = Vectors.map(angles, angle -> statistic.applyAsDouble(angle) - critical);
    List<Double> ends =
        new ArrayList<>(gaps[0] < 0 ? List.of(Double.NEGATIVE_INFINITY) : List.of());
    for (int k = 1; k < angles.length; k++) {
      if (gaps[k - 1] < 0 != gaps[k] < 0) {
        ends.add(
            centre
                + scale
                    * StrictMath.tan(
                        new BrentSolver(1e-14, 1e-14)
                            .solve(
                                200,
                                angle -> statistic.applyAsDouble(angle) - critical,
                                angles[k - 1],
                                angles[k])));
      }
    }
    ends.add(Double.POSITIVE_INFINITY);
    return new AndersonRubin(
        new FTest(statistic.applyAsDouble(StrictMath.atan(-centre / scale)), excluded.length, df),
        IntStream.range(0, ends.size() / 2)
            .mapToObj(k -> new double[] {ends.get(2 * k), ends.get(2 * k + 1)})
            .toList());
  }
}
