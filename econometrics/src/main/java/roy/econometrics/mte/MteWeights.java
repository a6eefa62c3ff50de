package roy.econometrics.mte;

import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Vectors;

/**
 * The weights of Tables 1 and A-1B at one value of X, at the midpoints of equal cells of the
 * support. Each but that of OLS integrates to one over the support.
 */
public final class MteWeights {
  private final Support support;
  private final double[] u;
  private final double[] density;

  /** Takes f(P | X) at the midpoints. */
  public MteWeights(Support support, double[] density) {
    this.support = support;
    this.u = support.midpoints(density.length);
    this.density = density;
  }

  public double[] resistances() {
    return u;
  }

  public double[] ate() {
    return normalised(Vectors.constant(u.length, 1));
  }

  public double[] tt() {
    return normalised(above(density));
  }

  public double[] tut() {
    double total = Vectors.sum(density);
    return normalised(Vectors.map(above(density), part -> total - part));
  }

  /** With P as the instrument. */
  public double[] iv() {
    double mean = Vectors.mean(u, density);
    return normalised(above(Vectors.generate(u.length, j -> (u[j] - mean) * density[j])));
  }

  public double[] mprteIndex(Link link) {
    return normalised(Vectors.generate(u.length, j -> density[j] * link.density(link.index(u[j]))));
  }

  public double[] mprteAdditive() {
    return normalised(density);
  }

  public double[] mprteProportional() {
    return normalised(Vectors.product(density, u));
  }

  /**
   * The weight of OLS, with the leading 1 that Table A-1B omits. It is a weight over the whole unit
   * interval, and has a pole where the MTE is zero.
   *
   * @param treated E(U1 | u)
   * @param untreated E(U0 | u)
   */
  public double[] ols(double meanGain, Curve treated, Curve untreated) {
    double total = Vectors.sum(density);
    double mean = Vectors.mean(u, density);
    double[] above = above(density);
    return Vectors.generate(
        u.length,
        j -> {
          double bias =
              treated.at(u[j]) * above[j] / (total * mean)
                  - untreated.at(u[j]) * (total - above[j]) / (total * (1 - mean));
          return 1 + bias / (meanGain + treated.at(u[j]) - untreated.at(u[j]));
        });
  }

  /**
   * The weight of a policy over the unit interval: the net share of its moves that cross each cell.
   */
  public static double[] prte(double[] before, double[] after, double[] weights, int cells) {
    double[] steps = new double[cells + 1];
    double[] partial = new double[cells + 1];
    for (int i = 0; i < before.length; i++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double end = cells * (sign > 0 ? after[i] : before[i]);
        steps[(int) end] += sign * weights[i];
        partial[(int) end] += sign * weights[i] * (end - (int) end);
      }
    }
    double[] crossing = new double[cells];
    double beyond = 0;
    for (int j = cells - 1; j >= 0; j--) {
      beyond += steps[j + 1];
      crossing[j] = beyond + partial[j];
    }
    return Vectors.scaled(crossing, cells / Vectors.sum(crossing));
  }

  /**
   * The MTE under the weights of linear IV with P as the instrument and X as controls (Heckman,
   * Urzua and Vytlacil 2006), over the people within the curve's range. It is what that estimator
   * converges to.
   */
  public static double ivAverage(MteModel model, MteSample everyone) {
    Curve curve = model.curve();
    Propensity all = everyone.propensity(model.link(), model.choice());
    int[] rows = Vectors.where(all.probabilities(), curve.range()::contains);
    MteSample sample = everyone.take(rows);
    double[] p = Vectors.take(all.probabilities(), rows);
    double[] root = Vectors.map(sample.weights(), Math::sqrt);
    double[] instrument =
        Vectors.product(
            root,
            Basis.of(sample.x().columns().scaleRows(root)).residual(Vectors.product(p, root)));
    double[] meanOutcome =
        Vectors.plus(
            Vectors.product(sample.xTimes(model.gain()), p),
            1,
            Vectors.map(
                Vectors.take(all.index(), rows), t -> curve.integralToIndex(model.link(), t)));
    return Vectors.dot(instrument, meanOutcome) / Vectors.dot(instrument, p);
  }

  /** For each cell, the sum over the cells above it and half of its own. */
  private static double[] above(double[] values) {
    double[] sums = new double[values.length];
    double beyond = 0;
    for (int j = values.length - 1; j >= 0; j--) {
      sums[j] = beyond + values[j] / 2;
      beyond += values[j];
    }
    return sums;
  }

  private double[] normalised(double[] weight) {
    return Vectors.scaled(weight, u.length / (support.width() * Vectors.sum(weight)));
  }
}
