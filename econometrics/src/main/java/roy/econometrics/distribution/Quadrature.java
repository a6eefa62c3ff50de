package roy.econometrics.distribution;

import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import roy.econometrics.linalg.Vectors;

/** Gauss-Hermite nodes and weights for expectations over independent standard normals. */
public record Quadrature(double[][] nodes, double[] weights) {
  /** The product rule, with this many points in each dimension. */
  public static Quadrature normal(int dimensions, int points) {
    GaussIntegrator rule = new GaussIntegratorFactory().hermite(points);
    int count =
        IntStream.range(0, dimensions)
            .reduce(1, (product, d) -> Math.multiplyExact(product, points));
    double[][] nodes = new double[count][dimensions];
    double[] weights = Vectors.constant(count, 1);
    for (int node = 0; node < count; node++) {
      int rest = node;
      for (int d = 0; d < dimensions; d++) {
        nodes[node][d] = Math.sqrt(2) * rule.getPoint(rest % points);
        weights[node] *= rule.getWeight(rest % points) / Math.sqrt(Math.PI);
        rest /= points;
      }
    }
    return new Quadrature(nodes, weights);
  }

  public int size() {
    return weights.length;
  }
}
