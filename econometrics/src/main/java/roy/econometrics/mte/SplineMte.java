package roy.econometrics.mte;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * Estimators that take k(u) from a {@link Spline}, and so are least squares given the propensity.
 */
public final class SplineMte {
  /** One potential outcome: E(Y | X = x, u) = x'δ + k(u), with k's coefficients on the spline. */
  public record Outcome(double[] coefficients, double[] curve) {
    /** Each person's mean, were they in an arm. */
    double[] inArm(MteSample sample, double[] p, Spline spline, int arm) {
      return Vectors.plus(sample.xTimes(coefficients), 1, armMeans(p, spline, arm).times(curve));
    }

    Outcome minus(Outcome other) {
      return new Outcome(
          Vectors.plus(coefficients, -1, other.coefficients), Vectors.plus(curve, -1, other.curve));
    }
  }

  /** Both potential outcomes. */
  public record Separate(Outcome untreated, Outcome treated) {
    public Outcome gain() {
      return treated.minus(untreated);
    }
  }

  /** Keeps a ratio to P or to 1 − P finite when a propensity rounds to 0 or 1. */
  private static final double LEAST = 1e-8;

  private SplineMte() {}

  /** Equation 9 with K(p) the integral of the spline. It gives the gain alone. */
  public static Outcome pooled(MteSample given, double[] p, Spline spline) {
    MteSample sample = CommonTerms.netOfPooled(given, p, spline);
    Columns x = sample.x().columns();
    Columns regressors =
        x.append(x.scaleRows(p)).append(spline.columns(p, j -> u -> spline.integral(j, u)));
    return outcome(sample, regress(sample, regressors), x.width());
  }

  /**
   * The separate approach (Brinch, Mogstad and Wiswall 2017): in each arm, the outcome's mean given
   * P is x'δ plus the mean of that arm's curve over the resistances that choose it. With one binary
   * instrument it identifies a straight line.
   */
  public static Separate separate(MteSample given, double[] p, Spline spline) {
    MteSample sample = netOfSeparate(given, p, spline);
    return new Separate(arm(sample, p, spline, 0), arm(sample, p, spline, 1));
  }

  /** Without the terms that both outcomes share. */
  public static MteSample netOfSeparate(MteSample sample, double[] p, Spline spline) {
    return CommonTerms.netOfArms(sample, arm -> armMeans(p, spline, arm));
  }

  private static Outcome arm(MteSample sample, double[] propensity, Spline spline, int arm) {
    int[] rows = Vectors.where(sample.treated(), s -> s == arm);
    MteSample people = sample.take(rows);
    ArmDesign.factor(people, arm);
    Columns means = armMeans(Vectors.take(propensity, rows), spline, arm);
    return outcome(sample, regress(people, people.x().columns().append(means)), 0);
  }

  /** The mean of each function of the spline over the resistances that choose an arm. */
  private static Columns armMeans(double[] propensity, Spline spline, int arm) {
    double[] p = Vectors.map(propensity, value -> Math.max(LEAST, Math.min(1 - LEAST, value)));
    return spline.columns(p, j -> u -> spline.integral(j, u) / (arm == 1 ? u : u - 1));
  }

  private static Outcome outcome(MteSample sample, double[] b, int start) {
    int end = start + sample.x().rank();
    return new Outcome(
        sample.x().toCoefficients(Arrays.copyOfRange(b, start, end)),
        Arrays.copyOfRange(b, end, b.length));
  }

  private static double[] regress(MteSample sample, Columns regressors) {
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(sample.outcome(), regressors, Vcov.CLASSICAL)
                .sampled(sample.weights(), List.of()));
    // Propensities that are equal in theory differ in their last digits, which must not identify
    // anything.
    if (fit.kept().length < regressors.width() || Vectors.min(fit.independence()) < 1e-9) {
      throw new EstimationException(
          "The propensity does not take enough values, among people with the same covariates, for a curve"
              + " this flexible. Lower the degree or use fewer knots. A binary instrument alone identifies"
              + " only \"separate\" with degree = 1.");
    }
    return fit.coefficients();
  }
}
