package roy.econometrics.selection;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Search;

/**
 * Adds mass points one at a time until none raises the likelihood (Heckman and Singer 1984). It
 * does so from three starts with two points, which differ in the signs with which ability and the
 * wage's shock move staying home.
 */
final class MassPointSearch {
  /**
   * A point is kept if it adds this much to the log-likelihood. Below it, it only splits another.
   */
  private static final double WORTH_A_POINT = 0.5;

  /** A point that cannot be estimated is left out. That matters if it would add more than this. */
  private static final double CLEAR_GAIN = 3;

  /** Two starts that climb this near each other have met. */
  private static final double SAME_START = 0.05;

  private static final int CANDIDATES = 33;
  private static final int SPLITS = 2;

  private final WageModel model;
  private final WagePanel panel;
  private final double[] weights;

  /** The highest log-likelihood with a point that had run off. */
  private double escaped = Double.NEGATIVE_INFINITY;

  MassPointSearch(WageModel model, WagePanel panel, double[] weights) {
    this.model = model;
    this.panel = panel;
    this.weights = weights;
  }

  WageModel.Searched run(WageParameters plain, int most, Sampling sampling) {
    double sigma = plain.sigma();
    List<List<WageParameters>> paths = new ArrayList<>();
    for (int sign : new int[] {0, -1, 1}) {
      WageParameters first =
          model.climb(
              new WageParameters(
                  plain.home(),
                  plain.wage(),
                  -sign * 0.5 / sigma,
                  sigma * 0.85,
                  sign / sigma,
                  new MassPoints(new double[] {-sigma / 2, sigma / 2}, new double[] {0.5, 0.5})));
      double height = model.height(first);
      paths.add(
          paths.stream()
              .filter(path -> Math.abs(model.height(path.get(0)) - height) < SAME_START)
              .findFirst()
              .orElseGet(() -> grow(first, most)));
    }
    double[] heights =
        paths.stream()
            .mapToDouble(path -> model.height(path.get(path.size() - 1)))
            .map(height -> Double.isNaN(height) ? Double.NEGATIVE_INFINITY : height)
            .toArray();
    double top = Vectors.max(heights);
    List<WageParameters> best =
        paths.get(Vectors.where(heights, height -> height >= top - SAME_START)[0]);
    for (int last = best.size() - 1; ; last--) {
      try {
        WageModel.Fit fit = model.finish(best.get(last), sampling);
        return new WageModel.Searched(
            fit,
            new Search(
                heights.length,
                Search.of(heights.length, heights, top).reached(),
                Math.max(top, escaped) > fit.logLikelihood() + CLEAR_GAIN));
      } catch (EstimationException e) {
        // A point has run into another.
        if (last == 0) {
          throw e;
        }
      }
    }
  }

  /** The maxima with ever more points. */
  private List<WageParameters> grow(WageParameters first, int most) {
    List<WageParameters> path = new ArrayList<>();
    for (Optional<WageParameters> next = Optional.of(first); next.isPresent(); ) {
      WageParameters now = next.get();
      path.add(now);
      double toBeat = model.height(now) + WORTH_A_POINT;
      next =
          now.points() >= most
              ? Optional.empty()
              : Stream.concat(Stream.of(withAnotherPoint(now)), splits(now.centred()))
                  .map(model::climb)
                  .filter(more -> isAmongWages(more) && model.height(more) > toBeat)
                  .findFirst();
    }
    return path;
  }

  /**
   * A point can run off beyond all wages, where it only stands for people who never work. The
   * likelihood has no maximum there, and a search that kept the point would lose the finite ones
   * that come after.
   */
  private boolean isAmongWages(WageParameters parameters) {
    double[] errors = Vectors.plus(panel.wages(), -1, panel.ofWage().times(parameters.wage()));
    double[] seen = Vectors.take(errors, Vectors.where(errors, error -> !Double.isNaN(error)));
    double low = Vectors.min(seen) - 2 * parameters.sigma();
    double high = Vectors.max(seen) + 2 * parameters.sigma();
    double[] points = parameters.abilities().points();
    if (Vectors.min(points) > low && Vectors.max(points) < high) {
      return true;
    }
    double height =
        model.height(
            parameters.shifted(
                0,
                new MassPoints(
                    Vectors.map(points, point -> Math.max(low, Math.min(high, point))),
                    parameters.abilities().masses())));
    escaped = height > escaped ? height : escaped;
    return false;
  }

  /**
   * A point that stands for two holds the other parameters where no added point helps. So the
   * heaviest points are also split in two.
   */
  private static Stream<WageParameters> splits(WageParameters now) {
    double[] points = now.abilities().points();
    double[] masses = now.abilities().masses();
    double apart =
        Math.max(now.abilities().deviation(), now.sigma() / 2) / Math.sqrt(points.length);
    return IntStream.of(Vectors.order(Vectors.scaled(masses, -1)))
        .limit(SPLITS)
        .mapToObj(
            k ->
                now.shifted(
                    0,
                    new MassPoints(
                        Vectors.concat(
                            Vectors.with(points, new int[] {k}, new double[] {points[k] - apart}),
                            new double[] {points[k] + apart}),
                        Vectors.concat(
                            Vectors.with(masses, new int[] {k}, new double[] {masses[k] / 2}),
                            new double[] {masses[k] / 2}))));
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
