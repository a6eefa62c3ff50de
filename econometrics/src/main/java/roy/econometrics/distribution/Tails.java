package roy.econometrics.distribution;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** P-values and critical values. Infinite degrees of freedom mean the normal distribution. */
public final class Tails {
  private Tails() {}

  public static double chiSquared(double statistic, int df) {
    return Gamma.regularizedGammaQ(df / 2.0, statistic / 2);
  }

  public static double twoSided(double t, double df) {
    return Double.isInfinite(df)
        ? 2 * StandardNormal.cdf(-Math.abs(t))
        : Beta.regularizedBeta(df / (df + t * t), df / 2, 0.5);
  }

  /** The number of standard errors on either side of a 95% interval. */
  public static double critical95(double df) {
    return Double.isInfinite(df)
        ? StandardNormal.quantile(0.975)
        : new TDistribution(null, df, 1e-13).inverseCumulativeProbability(0.975);
  }

  /** Those for which {@link #critical95} is as given. */
  public static double degreesOfFreedom95(double critical) {
    double inverse =
        new BrentSolver(1e-13, 1e-17, 1e-17)
            .solve(500, x -> twoSided(critical, 1 / x) - 0.05, 0, 20);
    return Math.abs(1 / inverse - Math.rint(1 / inverse)) < 1e-7 / inverse
        ? Math.rint(1 / inverse)
        : 1 / inverse;
  }

  /** The same for a two-sided test at any level, with finite degrees of freedom. */
  public static double critical(double level, double df) {
    return -new TDistribution(null, df, 1e-10).inverseCumulativeProbability(level / 2);
  }

  /** The chance of at most so many events in so many trials. */
  public static double binomialAtMost(double events, double trials, double chance) {
    return events >= trials ? 1 : Beta.regularizedBeta(1 - chance, trials - events, events + 1);
  }

  /** The upper tail of the F distribution. */
  public static double f(double statistic, int df, int residualDf) {
    return f(statistic, df, (double) residualDf);
  }

  public static double f(double statistic, int df, double residualDf) {
    return Double.isNaN(statistic)
        ? Double.NaN
        : Double.isInfinite(residualDf)
            ? chiSquared(df * statistic, df)
            : Beta.regularizedBeta(
                residualDf / (residualDf + df * Math.max(0, statistic)),
                residualDf / 2.0,
                df / 2.0);
  }

  public static double fCritical95(int df, int residualDf) {
    return new BrentSolver(1e-14, 1e-14).solve(500, x -> f(x, df, residualDf) - 0.05, 0.5, 300);
  }
}
