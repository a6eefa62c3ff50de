package roy.econometrics.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * Each person's gradient of the log-likelihood, at one draw. Its coordinates are those of {@link
 * Packing} up to the factors' deviations. In place of those, each mixture has the logarithms of its
 * weights and its means, both before they are normalised, and the logarithms of its variances.
 */
final class LikelihoodGradients {
  /**
   * Under the priors, about one over the variance of the logarithm of a weight, a variance, a width
   * and 1/σ.
   */
  private static final double LOG_WEIGHT_PRECISION = 3.5;

  private static final double LOG_VARIANCE_PRECISION = 1;
  private static final double LOG_WIDTH_PRECISION = 0.8;
  private static final double LOG_SCALE_PRECISION = 6;

  final PosteriorMoments moments;

  /** A row for each person. */
  final Columns gradients;

  /** That of the priors, which is what holds a mixture where the data does not. */
  final double[][] priorPrecision;

  /** The coordinate of 1/σ, if the model has a cost. The mixtures follow. */
  final int costPlace;

  private final FactorParameters at;
  private final FactorModel model;
  private final FactorData data;
  private final List<double[]> columns = new ArrayList<>();
  private final List<Double> precisions = new ArrayList<>();

  LikelihoodGradients(FactorParameters at, FactorData data, Priors priors) {
    this.at = at;
    this.data = data;
    model = at.model();
    moments = new PosteriorMoments(at, data);
    List<double[]> ofSlopes = fold(this::bySlope, data.people());
    ofSlopes.subList(0, ofSlopes.size() - 1).forEach(column -> add(column, 0));
    int slopes = columns.size();
    addMeans();
    int means = columns.size();
    addThresholds();
    IntStream.of(Packing.continuous(model))
        .forEach(e -> add(moments.byLogVariance[e], LOG_VARIANCE_PRECISION));
    IntStream.range(0, at.cuts.length).forEach(this::addWidths);
    costPlace = columns.size();
    if (model.hasCost()) {
      add(ofSlopes.get(slopes), LOG_SCALE_PRECISION);
    }
    IntStream.range(0, at.factors.length).forEach(k -> addMixture(k, priors));
    gradients = Columns.of(data.people(), columns);
    priorPrecision = Matrices.diagonal(precisions.stream().mapToDouble(own -> own).toArray());
    addPriorOfSlopes(priors, slopes);
    for (int k = 0, first = slopes; k < at.means.length; first += at.means[k++].length) {
      Matrices.addBlock(priorPrecision, first, first, priors.means()[k]);
    }
    Matrices.addBlock(priorPrecision, means, means, priors.thresholds());
  }

  /** The weighted outer product of the gradients, plus the priors' precision. */
  double[][] information() {
    return Matrices.plus(gradients.gram(data.weights()), 1, priorPrecision);
  }

  /** The same in the coordinates of {@link Packing}, if each mixture can only be stretched. */
  double[][] informationAtFixedShapes() {
    return Matrices.sandwich(
        byPacking((mixture, j) -> new double[] {0, mixture.means()[j], 2}), information());
  }

  /** By one slope of one equation, as if it were free. */
  double[] bySlope(int e, int slot) {
    int[] covariates = model.equation(e).covariates();
    return slot < covariates.length
        ? Vectors.product(moments.byMean[e], data.covariates().get(covariates[slot]))
        : moments.byLoading[e][slot - covariates.length];
  }

  /** For each coordinate of {@link Packing}, its derivatives by these coordinates. */
  double[][] ofPacking() {
    return byPacking(
        (mixture, j) -> {
          double mean = mixture.means()[j];
          double variance = mixture.variances()[j];
          return Vectors.scaled(
              new double[] {variance + mean * mean - mixture.variance(), 2 * mean, variance},
              mixture.weights()[j] / (2 * mixture.variance()));
        });
  }

  /** The identity, but for each factor's deviation, which gets three entries for each component. */
  private double[][] byPacking(BiFunction<NormalMixture, Integer, double[]> ofComponent) {
    int regular = costPlace + (model.hasCost() ? 1 : 0);
    double[][] rows = new double[regular + at.factors.length][columns.size()];
    IntStream.range(0, regular).forEach(j -> rows[j][j] = 1);
    for (int k = 0, next = regular; k < at.factors.length; k++) {
      for (int j = 0; j < at.factors[k].components(); j++, next += 3) {
        System.arraycopy(ofComponent.apply(at.factors[k], j), 0, rows[regular + k], next, 3);
      }
    }
    return rows;
  }

  private void add(double[] column, double precision) {
    columns.add(column);
    precisions.add(precision);
  }

  /** From derivatives by all slopes to those by the free ones, and last by the logarithm of 1/σ. */
  private List<double[]> fold(BiFunction<Integer, Integer, double[]> bySlope, int rows) {
    List<double[]> tied =
        model.ties().stream().map(tie -> bySlope.apply(model.index(), tie.slot())).toList();
    List<double[]> folded = new ArrayList<>();
    for (int e = 0; e < at.slopes.length; e++) {
      for (int slot : model.free(e)) {
        double[] column = bySlope.apply(e, slot).clone();
        for (int t = 0; t < tied.size(); t++) {
          if (model.ties().get(t).sources()[e] == slot) {
            Vectors.addTo(column, at.costScale * model.equation(e).gain(), tied.get(t));
          }
        }
        folded.add(column);
      }
    }
    folded.add(
        Columns.of(rows, tied)
            .times(
                Vectors.generate(
                    tied.size(), t -> at.slopes[model.index()][model.ties().get(t).slot()])));
    return folded;
  }

  /** A root of each equation's prior precision goes through the ties as a gradient does. */
  private void addPriorOfSlopes(Priors priors, int slopes) {
    for (int own = 0; own < at.slopes.length; own++) {
      int equation = own;
      int covariates = model.equation(own).covariates().length;
      double[][] precision =
          Matrices.diagonal(
              Vectors.generate(
                  at.slopes[own].length,
                  slot ->
                      slot < covariates || Arrays.binarySearch(model.free(equation), slot) < 0
                          ? 0
                          : priors.loadingPrecision(equation, slot - covariates)));
      Matrices.addBlock(precision, 0, 0, priors.coefficients()[own]);
      double[][] root = new Semidefinite(precision).root();
      double[][] gram =
          Columns.of(
                  root.length,
                  fold(
                      (e, slot) -> e == equation ? root[slot] : new double[root.length],
                      root.length))
              .gram();
      for (int a = 0; a <= slopes; a++) {
        for (int b = 0; b <= slopes; b++) {
          priorPrecision[a < slopes ? a : costPlace][b < slopes ? b : costPlace] += gram[a][b];
        }
      }
    }
  }

  private void addMeans() {
    for (int k = 0; k < at.means.length; k++) {
      int factor = k;
      double[] byFactor =
          Columns.of(moments.byMean)
              .times(Vectors.generate(at.slopes.length, e -> at.loading(e, factor)));
      IntStream.of(model.mean(k))
          .forEach(j -> add(Vectors.product(byFactor, data.covariates().get(j)), 0));
    }
  }

  private void addThresholds() {
    int[][] thresholds = model.choice().map(Choice::thresholds).orElse(new int[0][]);
    for (int s = 0; s < thresholds.length; s++) {
      double[] byThreshold = byLimit(model.index(), i -> data.levels()[i], s);
      IntStream.of(thresholds[s])
          .forEach(j -> add(Vectors.product(byThreshold, data.covariates().get(j)), 0));
    }
  }

  /** By the limit between a category and the next. */
  private double[] byLimit(int e, IntToDoubleFunction category, int below) {
    return Vectors.generate(
        data.people(),
        i ->
            category.applyAsDouble(i) == below
                ? moments.byHigh[e][i]
                : category.applyAsDouble(i) == below + 1 ? moments.byLow[e][i] : 0);
  }

  /** A width moves all the cuts above it. */
  private void addWidths(int e) {
    double[] widths = CutStep.widths(at.cuts[e]);
    for (int w = 0; w < widths.length; w++) {
      double[] column = new double[data.people()];
      for (int cut = w + 1; cut <= widths.length; cut++) {
        Vectors.addTo(
            column,
            widths[w],
            byLimit(e, i -> data.values()[model.equation(e).variable()][i], cut));
      }
      add(column, LOG_WIDTH_PRECISION);
    }
  }

  /** The weights are held to a sum of one, and the mixture to a mean of zero. */
  private void addMixture(int k, Priors priors) {
    NormalMixture mixture = at.factors[k];
    double[] byShift =
        Columns.of(moments.byComponentMean[k]).times(Vectors.constant(mixture.components(), 1));
    for (int j = 0; j < mixture.components(); j++) {
      double weight = mixture.weights()[j];
      add(
          Vectors.plus(
              Vectors.map(moments.byLogWeight[k][j], own -> own - weight),
              -weight * mixture.means()[j],
              byShift),
          LOG_WEIGHT_PRECISION);
      add(
          Vectors.plus(moments.byComponentMean[k][j], -weight, byShift),
          1 / priors.meanVariance(k));
      add(moments.byComponentVariance[k][j], LOG_VARIANCE_PRECISION);
    }
  }
}
