package roy.econometrics.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * What some equations say of the factors of a block's people. Given the components and the values
 * that are seen, the factors are normal. Each discrete or censored value multiplies that density by
 * the probability of an interval. Gauss-Hermite quadrature round each person's mode integrates the
 * product (Liu and Pierce 1994). Factors are net of their means here.
 */
final class Evidence {
  /** Points in each dimension, by the number of factors. */
  private static final int[] POINTS = {1, 11, 5, 4, 3, 2};

  /** Without intervals two points give the first three moments exactly. */
  private static final int POINTS_IF_NORMAL = 2;

  private static final int MOST_NEWTON_STEPS = 20;

  /**
   * The limits within which each person's factors and shock must fall, in deviations of the shock.
   */
  record Interval(int equation, double[] loadings, double[] low, double[] high) {}

  /** A point of a person's posterior. */
  record Node(int combination, double[] factors) {}

  /**
   * A person's posterior, whose probabilities add up to one, and the log-likelihood of their
   * values.
   */
  record Grid(List<Node> nodes, double[] probabilities, double logLikelihood) {}

  /**
   * The equations whose values are seen, and by person those values less what the covariates add.
   */
  final int[] continuous;

  final double[][] residuals;
  final List<Interval> intervals;
  private final double[] constants;
  private final double[][] signals;
  private final FactorPosterior[] posteriors;

  /** By combination and interval, the loadings on independent standard normals. */
  private final double[][][] whitened;

  private final int[] components;
  private @Nullable Quadrature rule;

  /** Of the equations that count. The block must be one of {@link Block#byCensoring}. */
  static Evidence of(Block block, FactorParameters parameters, IntPredicate counts) {
    FactorModel model = parameters.model();
    return new Evidence(
        block,
        parameters,
        counts,
        e ->
            model.equation(e).response().isLatent()
                && model.equation(e).response().hides(block.seen[e][0]));
  }

  /** With all that a sampler has drawn taken as seen, but for the index of the choice. */
  static Evidence givenLatentValues(Block block, FactorParameters parameters) {
    return new Evidence(block, parameters, e -> true, e -> e == parameters.model().index());
  }

  private Evidence(
      Block block, FactorParameters parameters, IntPredicate counts, IntPredicate hidden) {
    FactorModel model = parameters.model();
    components = Stream.of(parameters.factors).mapToInt(NormalMixture::components).toArray();
    continuous = IntStream.of(block.equations).filter(counts).filter(hidden.negate()).toArray();
    intervals =
        IntStream.of(block.equations)
            .filter(counts)
            .filter(hidden)
            .mapToObj(e -> interval(block, e, parameters))
            .toList();
    residuals =
        IntStream.of(continuous)
            .mapToObj(
                e ->
                    Vectors.plus(block.responses[e], -1, parameters.explained(e, block.covariates)))
            .toArray(double[][]::new);
    constants = new double[block.size()];
    for (int q = 0; q < continuous.length; q++) {
      double variance = parameters.variances[continuous[q]];
      double logScale = StandardNormal.LOG_ROOT_TWO_PI + 0.5 * Elementary.log(variance);
      for (int i = 0; i < constants.length; i++) {
        constants[i] -= logScale + 0.5 / variance * residuals[q][i] * residuals[q][i];
      }
    }
    signals = FactorPosterior.signals(parameters, block, continuous);
    double[][] information = FactorPosterior.information(parameters, continuous);
    posteriors =
        IntStream.range(0, model.combinations())
            .mapToObj(c -> new FactorPosterior(information, parameters.factors, c))
            .toArray(FactorPosterior[]::new);
    whitened =
        Stream.of(posteriors)
            .map(
                posterior ->
                    intervals.stream()
                        .map(own -> Matrices.times(posterior.root, own.loadings()))
                        .toArray(double[][]::new))
            .toArray(double[][][]::new);
  }

  private Quadrature rule() {
    if (rule == null) {
      rule =
          Quadrature.normal(
              signals.length,
              intervals.isEmpty()
                  ? POINTS_IF_NORMAL
                  : POINTS[Math.min(signals.length, POINTS.length - 1)]);
    }
    return rule;
  }

  private static Interval interval(Block block, int e, FactorParameters parameters) {
    Response response = parameters.model().equation(e).response();
    double[][] limits =
        e == parameters.model().index()
            ? Arrays.copyOfRange(parameters.limits(block.covariates), block.level, block.level + 2)
            : new double[][] {
              Vectors.map(block.seen[e], seen -> response.low(seen, parameters.cuts[e])),
              Vectors.map(block.seen[e], seen -> response.high(seen, parameters.cuts[e]))
            };
    double[] explained = parameters.explained(e, block.covariates);
    double scale = 1 / Math.sqrt(parameters.variances[e]);
    return new Interval(
        e,
        Vectors.scaled(parameters.loadings(e), scale),
        Vectors.scaled(Vectors.plus(limits[0], -1, explained), scale),
        Vectors.scaled(Vectors.plus(limits[1], -1, explained), scale));
  }

  /** By person. */
  double[] logLikelihoods() {
    if (intervals.size() > 1) {
      return Vectors.generate(constants.length, person -> grid(person).logLikelihood());
    }
    Probit probit = probit();
    return Vectors.plus(
        Vectors.plus(constants, 1, probit.logScales()), 1, Elementary.log(probit.totals()));
  }

  /**
   * With at most one interval all is in closed form. By combination and person, it has the
   * likelihood over a scale of the person's own, and the mean of the interval's latent value less
   * the covariates' part.
   */
  private record Probit(double[][] likelihoods, double[] logScales, double[][] means) {
    double[] totals() {
      return Columns.of(likelihoods).times(Vectors.constant(likelihoods.length, 1));
    }
  }

  private Probit probit() {
    int people = constants.length;
    double[][] terms = new double[posteriors.length][];
    double[][] means = new double[posteriors.length][people];
    double[] largest = Vectors.constant(people, Double.NEGATIVE_INFINITY);
    double[] centre = new double[people];
    for (int c = 0; c < terms.length; c++) {
      FactorPosterior posterior = posteriors[c];
      double[] logs =
          Vectors.constant(people, Elementary.log(posterior.weight) + posterior.logConstant);
      for (int k = 0; k < signals.length; k++) {
        Vectors.combine(centre, posterior.root[k], signals);
        double pull = Vectors.dot(posterior.root[k], posterior.pull);
        for (int i = 0; i < people; i++) {
          centre[i] += pull;
          logs[i] += 0.5 * centre[i] * centre[i];
        }
        Vectors.addTo(means[c], intervals.isEmpty() ? 0 : whitened[c][0][k], centre);
      }
      for (int i = 0; i < people; i++) {
        largest[i] = Math.max(largest[i], logs[i]);
      }
      terms[c] = logs;
    }
    for (int c = 0; c < terms.length; c++) {
      terms[c] = Elementary.exp(Vectors.plus(terms[c], -1, largest));
      for (Interval only : intervals) {
        double scale = 1 / deviation(c);
        for (int i = 0; i < people; i++) {
          terms[c][i] *=
              NormalInterval.probability(
                  (only.low()[i] - means[c][i]) * scale, (only.high()[i] - means[c][i]) * scale);
        }
      }
    }
    return new Probit(terms, largest, means);
  }

  /** That of the only interval's latent value, given the components. */
  private double deviation(int combination) {
    return Math.sqrt(1 + Vectors.dot(whitened[combination][0], whitened[combination][0]));
  }

  /**
   * Draws each person's components and the index of their choice, with the factors integrated out.
   */
  void redraw(Block block, FactorParameters parameters, RandomStream random) {
    Probit probit = probit();
    Interval choice = intervals.get(0);
    double[] totals = probit.totals();
    double[] explained = parameters.explained(choice.equation(), block.covariates);
    double[] deviations = Vectors.generate(posteriors.length, this::deviation);
    for (int i = 0; i < totals.length; i++) {
      int c = 0;
      for (double rest = totals[i] * random.uniform();
          c < posteriors.length - 1 && rest >= probit.likelihoods()[c][i];
          c++) {
        rest -= probit.likelihoods()[c][i];
      }
      double mean = probit.means()[c][i];
      block.responses[choice.equation()][i] =
          explained[i]
              + mean
              + deviations[c]
                  * Variates.between(
                      random,
                      (choice.low()[i] - mean) / deviations[c],
                      (choice.high()[i] - mean) / deviations[c]);
      for (int k = 0; k < components.length; c /= components[k++]) {
        block.components[k][i] = c % components[k];
      }
    }
  }

  /**
   * That of the components and the continuous values. It sets the factors' whitened mean given
   * those.
   */
  private double logWeight(int combination, int person, double[] centre) {
    FactorPosterior posterior = posteriors[combination];
    posterior.whiten(signals, person, centre);
    return constants[person]
        + Elementary.log(posterior.weight)
        + posterior.logConstant
        + Vectors.dot(centre, centre) / 2;
  }

  Grid grid(int person) {
    Quadrature rule = rule();
    List<Node> nodes = new ArrayList<>();
    double[] logs = new double[posteriors.length * rule.size()];
    double[] centre = new double[signals.length];
    for (int c = 0; c < posteriors.length; c++) {
      double logWeight = logWeight(c, person, centre);
      double[] mode = centre.clone();
      Cholesky curvature = climb(c, person, centre, mode);
      double[][] spread =
          Cholesky.of(curvature.inverse())
              .map(
                  own ->
                      Stream.of(Matrices.identity(mode.length))
                          .map(own::colour)
                          .toArray(double[][]::new))
              .orElseThrow();
      logWeight -= curvature.logDeterminant() / 2;
      for (int n = 0; n < rule.size(); n++) {
        double[] standard = rule.nodes()[n];
        double[] at = mode.clone();
        double[] factors = new double[at.length];
        double squares = 0;
        for (int k = 0; k < at.length; k++) {
          for (int m = 0; m <= k; m++) {
            at[k] += spread[m][k] * standard[m];
          }
          squares += standard[k] * standard[k] - (at[k] - centre[k]) * (at[k] - centre[k]);
          for (int m = 0; m <= k; m++) {
            factors[m] += posteriors[c].root[k][m] * at[k];
          }
        }
        logs[nodes.size()] =
            logWeight + squares / 2 + logProbability(person, factors, rule.weights()[n]);
        nodes.add(new Node(c, factors));
      }
    }
    double logLikelihood = Elementary.softmax(logs);
    return new Grid(nodes, logs, logLikelihood);
  }

  private double logProbability(int person, double[] factors, double weight) {
    double sum = 0;
    double product = weight;
    for (Interval own : intervals) {
      double mean = Vectors.dot(own.loadings(), factors);
      product *=
          Math.max(
              1e-150,
              NormalInterval.probability(own.low()[person] - mean, own.high()[person] - mean));
      if (product < 1e-150) {
        sum += Elementary.log(product);
        product = 1;
      }
    }
    return sum + Elementary.log(product);
  }

  /** Takes a point to the mode of a density that is log-concave, and gives the curvature there. */
  private Cholesky climb(int combination, int person, double[] centre, double[] at) {
    for (int step = 1; ; step++) {
      double[] gradient = Vectors.plus(centre, -1, at);
      double[][] curvature = Matrices.identity(at.length);
      for (int d = 0; d < intervals.size(); d++) {
        double[] loadings = whitened[combination][d];
        double mean = Vectors.dot(loadings, at);
        NormalInterval event =
            NormalInterval.of(
                intervals.get(d).low()[person] - mean, intervals.get(d).high()[person] - mean);
        Vectors.addTo(gradient, event.slope(), loadings);
        for (int k = 0; k < at.length; k++) {
          Vectors.addTo(curvature[k], event.curvature() * loadings[k], loadings);
        }
      }
      Cholesky root =
          Cholesky.of(curvature)
              .orElseThrow(
                  () ->
                      new EstimationException(
                          "The likelihood is undefined at a draw of the parameters."));
      double[] move = root.solve(gradient);
      Vectors.addTo(at, 1, move);
      if (Vectors.dot(move, gradient) < 0.01 || step == MOST_NEWTON_STEPS) {
        return root;
      }
    }
  }
}
