package roy.econometrics.distribution;

import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;
import roy.econometrics.linalg.Vectors;

/** A distribution on a few points. */
public record MassPoints(double[] points, double[] masses) {
  public double mean() {
    return Vectors.dot(points, masses);
  }

  public double deviation() {
    return Vectors.deviation(points, masses);
  }

  /** Its Gaussian quadrature, which has its first 2 × count − 1 moments (Golub and Welsch 1969). */
  public MassPoints reducedTo(int count) {
    if (count >= points.length) {
      return this;
    }
    double[] diagonal = new double[count];
    double[] beside = new double[count];
    double[] before = new double[points.length];
    double[] now = Vectors.map(masses, Math::sqrt);
    for (int k = 0; k < count; k++) {
      double[] next = Vectors.product(points, now);
      diagonal[k] = Vectors.dot(next, now);
      next =
          Vectors.plus(Vectors.plus(next, -diagonal[k], now), k == 0 ? 0 : -beside[k - 1], before);
      beside[k] = Vectors.norm(next);
      if (beside[k] < 1e-9 && k + 1 < count) {
        return reducedTo(k + 1);
      }
      before = now;
      now = Vectors.scaled(next, 1 / beside[k]);
    }
    if (count == 1) {
      return new MassPoints(diagonal, new double[] {1});
    }
    EigenDecomposition nodes = new EigenDecomposition(diagonal, Arrays.copyOf(beside, count - 1));
    return new MassPoints(
        nodes.getRealEigenvalues(),
        Vectors.generate(
            count, k -> nodes.getEigenvector(k).getEntry(0) * nodes.getEigenvector(k).getEntry(0)));
  }
}
