package roy.econometrics.choice;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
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
      double sum = 0;
      for (int i = 0; i < index.length; i++) {
        double sign = 2 * choice[i] - 1;
        double t = sign * index[i];
        if (link == Link.LOGIT) {
          double odds = StrictMath.exp(-Math.abs(t));
          double larger = 1 / (1 + odds);
          sum += weights[i] * (Math.min(t, 0) - StrictMath.log1p(odds));
          slope[i] = sign * (t < 0 ? larger : odds * larger);
          curvature[i] = odds * larger * larger;
        } else {
          double ratio = StandardNormal.inverseMills(t);
          sum += weights[i] * StandardNormal.logCdf(t);
          slope[i] = sign * ratio;
          curvature[i] = ratio * (ratio + t);
        }
      }
      value = sum;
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
