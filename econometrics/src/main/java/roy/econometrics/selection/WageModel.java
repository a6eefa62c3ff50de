package roy.econometrics.selection;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.MaximumLikelihood;
import roy.econometrics.optimize.Search;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * Fits wages and staying home together, with mass points added one at a time (Heckman and Singer
 * 1984).
 */
public final class WageModel {
  private static final double ROUGH = 0.01;

  /** The estimates, and the covariance of their packed form. */
  public record Fit(WageParameters parameters, double logLikelihood, double[][] covariance) {
    /** By the delta method, for any function of the parameters. */
    public double[] errors(Function<WageParameters, double[]> quantities) {
      return Matrices.standardErrors(covarianceOf(quantities));
    }

    public double[][] covarianceOf(Function<WageParameters, double[]> quantities) {
      return DeltaMethod.covariance(
          packed -> quantities.apply(parameters.unpack(packed)), parameters.pack(), covariance);
    }
  }

  private final WagePanel panel;
  private final double[] weights;

  /** The weights are by person. */
  public WageModel(WagePanel panel, double[] weights) {
    this.panel = panel;
    this.weights = weights;
  }

  private MaximumLikelihood search(WageParameters shape) {
    return new MaximumLikelihood(new WageLikelihood(panel, shape), weights);
  }

  double height(WageParameters parameters) {
    return search(parameters).objective().at(parameters.pack()).value();
  }

  WageParameters climb(WageParameters start) {
    return start.unpack(search(start).approach(start.pack(), ROUGH));
  }

  /**
   * The maximum near a start with as many mass points, to a hundredth of a log point, as for a
   * bootstrap's weights.
   */
  public WageParameters refit(WageParameters start) {
    return climb(start);
  }

  Fit finish(WageParameters start, Sampling sampling) {
    MaximumLikelihood.Fit fit = search(start).fit(start.pack(), "The likelihood of wages and work");
    return new Fit(
        start.unpack(fit.parameters()),
        fit.value(),
        sampling.covariance(fit.information(), fit::scores, weights));
  }

  /**
   * Heckman's (1979) model. It starts from either sign of selection and from none.
   *
   * @param names those of the regressors of staying home, for messages
   */
  public Fit withoutHeterogeneity(
      List<String> names, Sampling sampling, Consumer<String> warnings) {
    double[] rowWeights = Vectors.take(weights, panel.people().codes());
    double[] home =
        BinaryChoice.fit(
                Link.PROBIT,
                panel.home(),
                Basis.of(panel.ofHome()),
                names,
                rowWeights,
                new double[panel.ofHome().width()])
            .coefficients();
    int[] paid = Vectors.where(panel.wages(), wage -> !Double.isNaN(wage));
    double[] paidWeights = Vectors.take(rowWeights, paid);
    LinearFit wages =
        LinearRegression.fit(
            LinearProblem.of(
                    Vectors.take(panel.wages(), paid), panel.ofWage().take(paid), Vcov.CLASSICAL)
                .sampled(paidWeights, List.of()));
    double sigma = Math.sqrt(wages.weightedSquares() / Vectors.sum(paidWeights));
    List<WageParameters> ends =
        DoubleStream.of(0, -0.8, 0.8)
            .mapToObj(
                tilt ->
                    climb(
                        new WageParameters(
                            Vectors.scaled(home, Math.sqrt(1 + tilt * tilt)),
                            wages.coefficients(),
                            tilt / sigma,
                            sigma,
                            0,
                            new MassPoints(new double[1], new double[] {1}))))
            .toList();
    double[] heights = ends.stream().mapToDouble(this::height).toArray();
    if (Vectors.max(heights) - Vectors.min(heights) > Search.SAME_HEIGHT) {
      warnings.accept(
          "The selection model has several local maxima. The best of three starts is used.");
    }
    return finish(ends.get(Vectors.placeOfMax(heights)), sampling);
  }

  /** A fit with mass points, and how its starts fared. */
  public record Searched(Fit fit, Search search) {}

  /** It stops early when no further point raises the likelihood. */
  public Searched withMassPoints(WageParameters plain, int most, Sampling sampling) {
    return new MassPointSearch(this, panel, weights).run(plain, most, sampling);
  }
}
