package roy.econometrics.random;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/** Standard normal draws by the ziggurat of Marsaglia and Tsang (2000), with 256 layers. */
final class Ziggurat {
  private static final int LAYERS = 256;

  /** Where the tail starts, such that the layers close at the top. */
  private static final double TAIL = 3.654152885361009;

  /** Each layer's half-width, from the base up. The base's is stretched to hold the tail's area. */
  private static final double[] WIDTH = widths();

  private static final double[] HEIGHT = Vectors.map(WIDTH, Ziggurat::curve);

  private Ziggurat() {}

  static double normal(RandomStream random) {
    long bits = random.nextBits();
    int layer = (int) bits & (LAYERS - 1);
    double x = (double) (bits >> 11) * 0x1p-52 * WIDTH[layer];
    return Math.abs(x) < WIDTH[layer + 1] ? x : atEdge(random, layer, x);
  }

  private static double atEdge(RandomStream random, int layer, double x) {
    if (layer == 0) {
      return Math.copySign(Variates.above(random, TAIL), x);
    }
    double height = HEIGHT[layer] + random.uniform() * (HEIGHT[layer + 1] - HEIGHT[layer]);
    return height < curve(x) ? x : normal(random);
  }

  private static double curve(double x) {
    return Elementary.exp(-0.5 * x * x);
  }

  private static double[] widths() {
    double area = TAIL * curve(TAIL) + Math.sqrt(2 * Math.PI) * StandardNormal.cdf(-TAIL);
    double[] widths = new double[LAYERS + 1];
    widths[0] = area / curve(TAIL);
    widths[1] = TAIL;
    for (int layer = 2; layer < LAYERS; layer++) {
      widths[layer] =
          Math.sqrt(-2 * StrictMath.log(area / widths[layer - 1] + curve(widths[layer - 1])));
    }
    return widths;
  }
}
