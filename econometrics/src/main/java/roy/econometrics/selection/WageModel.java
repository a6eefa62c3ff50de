package roy.econometrics.selection;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.MaximumLikelihood;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * Fits wages and staying home together, with mass points added one at a time (Heckman and Singer
 * 1984).
 */
public final class WageModel {
  /**
   * A point is kept if it adds this much to the log-likelihood. Below it, it only splits another.
   */
  private static final double WORTH_A_POINT = 0.5;

  private static final double ROUGH = 0.01;
  private static final int CANDIDATES = 33;

  /** The estimates, and the covariance of their packed form. */
  public record Fit(WageParameters parameters, double logLikelihood, double[][] covariance) {
    /** By the delta method, for any function of the parameters. */
    public double[] errors(Function<WageParameters, double[]> quantities) {
      return DeltaMethod.standardErrors(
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

  private double height(WageParameters parameters) {
    return search(parameters).objective().at(parameters.pack()).value();
  }

  private WageParameters climb(WageParameters start) {
    return start.unpack(search(start).approach(start.pack(), ROUGH));
  }

  private Fit finish(WageParameters start, Sampling sampling) {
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
    if (Vectors.max(heights) - Vectors.min(heights) > WORTH_A_POINT) {
      warnings.accept(
          "The selection model has several local maxima. The best of three starts is used.");
    }
    return finish(ends.get(Vectors.placeOfMax(heights)), sampling);
  }

  /** It stops early when no further point raises the likelihood. */
  public Fit withMassPoints(WageParameters plain, int most, Sampling sampling) {
    double half = plain.sigma() / 2;
    Deque<WageParameters> path = new ArrayDeque<>();
    path.push(
        climb(
            new WageParameters(
                plain.home(),
                plain.wage(),
                0,
                plain.sigma() * 0.85,
                0,
                new MassPoints(new double[] {-half, half}, new double[] {0.5, 0.5}))));
    while (path.getFirst().points() < most) {
      WageParameters more = climb(withAnotherPoint(path.getFirst()));
      if (!(height(more) > height(path.getFirst()) + WORTH_A_POINT)) {
        break;
      }
      path.push(more);
    }
    while (true) {
      try {
        return finish(path.pop(), sampling);
      } catch (EstimationException e) {
        // A point has run off to infinity, or into another.
        if (path.isEmpty()) {
          throw e;
        }
      }
    }
  }

  /** The new point goes where some mass raises the likelihood most. */
  private WageParameters withAnotherPoint(WageParameters parameters) {
    WageParameters now = parameters.centred();
    WageLikelihood likelihood = new WageLikelihood(panel, now);
    double[] logs = likelihood.at(now.pack()).logs();
    double reach = 6 * Math.max(now.abilities().deviation(), now.sigma() / 2);
    double best = Double.NEGATIVE_INFINITY;
    WageParameters chosen = now;
    double[] candidates = Vectors.grid(-reach, reach, CANDIDATES);
    double[][] logsAt = likelihood.logsAt(now, candidates);
    for (int k = 0; k < CANDIDATES; k++) {
      double point = candidates[k];
      double[] ratios = Elementary.exp(Vectors.plus(logsAt[k], -1, logs));
      for (double mass : new double[] {0.001, 0.01, 0.05, 0.2}) {
        double gain =
            Vectors.dot(
                weights, Elementary.log(Vectors.map(ratios, ratio -> 1 - mass + mass * ratio)));
        if (gain > best) {
          best = gain;
          chosen =
              now.shifted(
                  0,
                  new MassPoints(
                      Vectors.concat(now.abilities().points(), new double[] {point}),
                      Vectors.concat(
                          Vectors.scaled(now.abilities().masses(), 1 - mass),
                          new double[] {mass})));
        }
      }
    }
    return chosen;
  }
}
