package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** A value for each parameter of a {@link FactorModel}. A sampler changes its own copy in place. */
public final class FactorParameters {
  private final FactorModel model;
  final double[][] slopes;
  final double[] variances;
  final NormalMixture[] factors;
  double[] thresholds;

  /**
   * By equation, the points at which a discrete variable moves up a category. The first is zero.
   */
  final double[][] cuts;

  /** By factor, δ: the coefficients of its mean. */
  final double[][] means;

  /** One over the deviation of the cost's shock. It is 1 if the model has no cost. */
  double costScale;

  /** With factors whose means are zero, and cuts that are one apart. */
  public FactorParameters(
      FactorModel model,
      double[][] slopes,
      double[] variances,
      NormalMixture[] factors,
      double[] thresholds,
      double costScale) {
    this(
        model,
        slopes,
        variances,
        factors,
        thresholds,
        costScale,
        model.equations().stream()
            .map(e -> Vectors.generate(e.response().cuts(), j -> j))
            .toArray(double[][]::new),
        IntStream.range(0, factors.length)
            .mapToObj(k -> new double[model.mean(k).length])
            .toArray(double[][]::new));
  }

  /**
   * Takes over the arrays, and sets the fixed and tied slopes.
   *
   * @param variances of each equation's shock, which is 1 for a discrete one
   */
  public FactorParameters(
      FactorModel model,
      double[][] slopes,
      double[] variances,
      NormalMixture[] factors,
      double[] thresholds,
      double costScale,
      double[][] cuts,
      double[][] means) {
    this.model = model;
    this.cuts = cuts;
    this.means = means;
    this.slopes = slopes;
    this.variances = variances;
    this.factors = factors;
    this.thresholds = thresholds;
    this.costScale = costScale;
    for (int e = 0; e < slopes.length; e++) {
      Equation equation = model.equation(e);
      for (int k = 0; k < factors.length; k++) {
        if (!equation.isFree(k)) {
          slopes[e][equation.slot(k)] = equation.pattern()[k];
        }
      }
    }
    applyTies();
  }

  public FactorParameters copy() {
    return new FactorParameters(
        model,
        Matrices.copy(slopes),
        variances.clone(),
        factors.clone(),
        thresholds.clone(),
        costScale,
        Matrices.copy(cuts),
        Matrices.copy(means));
  }

  /** The same model, for covariates that are each larger by some amount. Only intercepts differ. */
  public FactorParameters forCovariatesRaisedBy(double[] amounts) {
    FactorParameters moved = copy();
    Columns raised = Columns.ofRows(List.of(amounts), amounts.length);
    for (int e = 0; e < slopes.length; e++) {
      moved.slopes[e][0] -= explained(e, raised)[0];
    }
    if (thresholds.length > 0) {
      int[][] terms = model.choice().orElseThrow().thresholds();
      double[][] rises = limits(raised);
      // The first threshold may have no intercept, so all else moves with it.
      moved.slopes[model.index()][0] += rises[1][0];
      for (int s = 1, first = terms[0].length; s < terms.length; first += terms[s++].length) {
        moved.thresholds[first] += rises[1][0] - rises[s + 1][0];
      }
    }
    return moved;
  }

  void applyTies() {
    for (FactorModel.Tie tie : model.ties()) {
      slopes[model.index()][tie.slot()] = costScale * netGain(tie);
    }
  }

  double netGain(FactorModel.Tie tie) {
    double sum = -tie.cost();
    for (int e = 0; e < slopes.length; e++) {
      sum += tie.sources()[e] < 0 ? 0 : model.equation(e).gain() * slopes[e][tie.sources()[e]];
    }
    return sum;
  }

  public FactorModel model() {
    return model;
  }

  public double coefficient(int equation, int place) {
    return slopes[equation][place];
  }

  public double loading(int equation, int factor) {
    return slopes[equation][slopes[equation].length - factors.length + factor];
  }

  public double[] loadings(int equation) {
    return Arrays.copyOfRange(
        slopes[equation], slopes[equation].length - factors.length, slopes[equation].length);
  }

  public double variance(int equation) {
    return variances[equation];
  }

  public NormalMixture factor(int factor) {
    return factors[factor];
  }

  public double threshold(int coefficient) {
    return thresholds[coefficient];
  }

  public double[] cuts(int equation) {
    return cuts[equation].clone();
  }

  public double[] meanCoefficients(int factor) {
    return means[factor].clone();
  }

  public double costDeviation() {
    return 1 / costScale;
  }

  /** The sum over a level's outcomes of something, each with its weight. */
  double total(int level, IntToDoubleFunction ofEquation) {
    double sum = 0;
    for (int e = 0; e < slopes.length; e++) {
      Equation equation = model.equation(e);
      sum +=
          equation.level() == level && equation.weight() != 0
              ? equation.weight() * ofEquation.applyAsDouble(e)
              : 0;
    }
    return sum;
  }

  /** The loadings of a level's total. */
  public double[] totalLoadings(int level) {
    return Vectors.generate(factors.length, k -> total(level, e -> loading(e, k)));
  }

  /** The variance of the shocks in a level's total. */
  public double totalShockVariance(int level) {
    return total(level, e -> model.equation(e).weight() * variances[e]);
  }

  /** What a person does not know cannot be told apart in the cost, and is taken to be zero. */
  public double[] costLoadings() {
    double[] gain = Vectors.plus(totalLoadings(1), -1, totalLoadings(0));
    double[] fixed = model.choice().orElseThrow().costLoadings();
    return Vectors.generate(
        factors.length,
        k ->
            !model.factors().get(k).known()
                ? 0
                : Double.isNaN(fixed[k])
                    ? gain[k] - loading(model.index(), k) / costScale
                    : fixed[k]);
  }

  /** The cost's coefficient on the covariate at this place among its own. */
  public double costCoefficient(int place) {
    int covariate = model.equation(model.index()).covariates()[place];
    IntToDoubleFunction own =
        e -> {
          int slot =
              IntStream.of(model.equation(e).covariates()).boxed().toList().indexOf(covariate);
          double sum = slot < 0 ? 0 : slopes[e][slot];
          // People foresee what a covariate adds through a factor that they do not know.
          for (int k = 0; k < factors.length; k++) {
            int within = IntStream.of(model.mean(k)).boxed().toList().indexOf(covariate);
            sum +=
                within < 0 || model.factors().get(k).known() ? 0 : loading(e, k) * means[k][within];
          }
          return sum;
        };
    return total(1, own) - total(0, own) - slopes[model.index()][place] / costScale;
  }

  /** What the covariates add to an equation, directly and through the means of the factors. */
  double[] explained(int equation, Columns covariates) {
    double[] sum = covariates.select(model.equation(equation).covariates()).times(slopes[equation]);
    for (int k = 0; k < factors.length; k++) {
      if (means[k].length > 0) {
        Vectors.addTo(sum, loading(equation, k), factorMeans(k, covariates));
      }
    }
    return sum;
  }

  /** Wδ, for each person. */
  double[] factorMeans(int factor, Columns covariates) {
    return covariates.select(model.mean(factor)).times(means[factor]);
  }

  /** The limits of each level, as in {@link Choice#limits}. */
  double[][] limits(Columns covariates) {
    return model.choice().orElseThrow().limits(thresholds, covariates::get, covariates.rows());
  }

  /** Takes over another's values. */
  void become(FactorParameters other) {
    System.arraycopy(other.slopes, 0, slopes, 0, slopes.length);
    System.arraycopy(other.variances, 0, variances, 0, variances.length);
    System.arraycopy(other.factors, 0, factors, 0, factors.length);
    System.arraycopy(other.cuts, 0, cuts, 0, cuts.length);
    System.arraycopy(other.means, 0, means, 0, means.length);
    thresholds = other.thresholds;
    costScale = other.costScale;
  }
}
