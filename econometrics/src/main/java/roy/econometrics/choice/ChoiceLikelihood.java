package roy.econometrics.choice;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Objective;

/** The log-likelihood of a logit or probit. */
final class ChoiceLikelihood implements Objective {
  private final Link link;
  private final double[] choice;
  private final Columns z;
  private final double[] weights;

  ChoiceLikelihood(Link link, double[] choice, Columns z, double[] weights) {
    this.link = link;
    this.choice = choice;
    this.z = z;
    this.weights = weights;
  }

  @Override
  public At at(double[] parameters) {
    return new At(z.times(parameters));
  }

  /** The likelihood at one point, with each row's derivatives with respect to its index. */
  final class At implements Point {
    final double[] slope = new double[choice.length];
    private final double[] curvature = new double[choice.length];
    private final double value;

    private At(double[] index) {
      double[] signed = Vectors.generate(index.length, i -> (2 * choice[i] - 1) * index[i]);
      value = Vectors.dot(weights, link == Link.LOGIT ? logit(signed) : probit(signed));
    }

    /** Fills the derivatives, and gives each row's logarithm. */
    private double[] logit(double[] t) {
      double[] odds = new double[t.length];
      for (int i = 0; i < t.length; i++) {
        odds[i] = -Math.abs(t[i]);
      }
      Elementary.expInPlace(odds, t.length);
      double[] larger = new double[t.length];
      for (int i = 0; i < t.length; i++) {
        larger[i] = 1 / (1 + odds[i]);
      }
      double[] logs = Elementary.log(larger);
      for (int i = 0; i < t.length; i++) {
        logs[i] += Math.min(t[i], 0);
        slope[i] = (2 * choice[i] - 1) * (t[i] < 0 ? 1 : odds[i]) * larger[i];
        curvature[i] = odds[i] * larger[i] * larger[i];
      }
      return logs;
    }

    private double[] probit(double[] t) {
      for (int i = 0; i < t.length; i++) {
        double ratio = StandardNormal.inverseMills(t[i]);
        slope[i] = (2 * choice[i] - 1) * ratio;
        curvature[i] = ratio * (ratio + t[i]);
      }
      return Vectors.map(t, StandardNormal::logCdf);
    }

    @Override
    public double value() {
      return value;
    }

    @Override
    public double[] gradient() {
      return z.transposeTimes(Vectors.product(slope, weights));
    }

    @Override
    public double[][] information() {
      return z.gram(Vectors.product(curvature, weights));
    }

    Columns scores() {
      return z.scaleRows(slope);
    }
  }
}
