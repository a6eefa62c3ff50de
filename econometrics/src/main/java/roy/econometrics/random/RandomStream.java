package roy.econometrics.random;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import roy.econometrics.linalg.Elementary;

/** A stream of random numbers that depends on its seed and its number alone. */
public final class RandomStream {
  private static final int SHORT = 32;

  private final XoShiRo256PlusPlus bits;
  private double spareNormal = Double.NaN;

  private RandomStream(SplitMix64 seeds) {
    bits =
        new XoShiRo256PlusPlus(
            seeds.nextLong(), seeds.nextLong(), seeds.nextLong(), seeds.nextLong());
  }

  /** The stream with this number, such as a replicate's, among those of a seed. */
  public static RandomStream of(long seed, long number) {
    return new RandomStream(new SplitMix64(new SplitMix64(seed).nextLong() + number));
  }

  /** Uniform on the open interval from 0 to 1. */
  public double uniform() {
    return ((double) (bits.nextLong() >>> 12) + 0.5) * 0x1p-52;
  }

  long nextBits() {
    return bits.nextLong();
  }

  /** The numbers 0, ..., count − 1 in a random order. */
  public int[] permutation(int count) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int j = below(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    return order;
  }

  /** Uniform on 0, ..., bound − 1. */
  public int below(int bound) {
    return bits.nextInt(bound);
  }

  /** Standard normal, by Marsaglia's polar method. */
  public double normal() {
    if (!Double.isNaN(spareNormal)) {
      double spare = spareNormal;
      spareNormal = Double.NaN;
      return spare;
    }
    while (true) {
      double a = 2 * uniform() - 1;
      double b = 2 * uniform() - 1;
      double square = a * a + b * b;
      if (square < 1) {
        double scale = Math.sqrt(-2 * Elementary.log(square) / square);
        spareNormal = b * scale;
        return a * scale;
      }
    }
  }

  /**
   * The draws that {@link #normal} would give, with the logarithms and roots in vector
   * instructions.
   */
  public double[] normals(int count) {
    double[] draws = new double[count];
    int first = Double.isNaN(spareNormal) ? 0 : 1;
    int pairs = count < SHORT ? 0 : (count - first) / 2;
    if (first == 1 && count > 0) {
      draws[0] = normal();
    }
    double[] squares = new double[pairs];
    for (int k = 0; k < pairs; ) {
      double a = 2 * uniform() - 1;
      double b = 2 * uniform() - 1;
      draws[first + 2 * k] = a;
      draws[first + 2 * k + 1] = b;
      squares[k] = a * a + b * b;
      k += squares[k] < 1 ? 1 : 0;
    }
    double[] scales = pairs == 0 ? squares : Elementary.log(squares);
    for (int k = 0; k < pairs; k++) {
      scales[k] = Math.sqrt(-2 * scales[k] / squares[k]);
    }
    for (int i = 0; i < 2 * pairs; i++) {
      draws[first + i] *= scales[i >> 1];
    }
    for (int i = first + 2 * pairs; i < count; i++) {
      draws[i] = normal();
    }
    return draws;
  }
}
