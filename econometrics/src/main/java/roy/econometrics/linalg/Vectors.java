package roy.econometrics.linalg;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Operations on arrays of doubles. Sums use four lanes, whatever the processor has. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0);
  }

  /** With the part of {@code b} that starts at a place. */
  public static double dot(double[] a, double[] b, int from) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int whole = a.length & ~3;
    for (int i = 0; i < whole; i += 4) {
      s0 += a[i] * b[from + i];
      s1 += a[i + 1] * b[from + i + 1];
      s2 += a[i + 2] * b[from + i + 2];
      s3 += a[i + 3] * b[from + i + 3];
    }
    for (int i = whole; i < a.length; i++) {
      s0 += a[i] * b[from + i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double sum(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += value;
    }
    return sum;
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  public static double mean(double[] a, double[] weights) {
    return dot(a, weights) / sum(weights);
  }

  /** The weighted standard deviation, without a correction for degrees of freedom. */
  public static double deviation(double[] a, double[] weights) {
    double mean = mean(a, weights);
    return Math.sqrt(squaresAbout(mean, a, weights) / sum(weights));
  }

  /** The weighted sum of squared distances from a centre. */
  public static double squaresAbout(double centre, double[] a, double[] weights) {
    double[] lanes = new double[4];
    int whole = a.length & ~3;
    for (int i = 0; i < whole; i += 4) {
      for (int lane = 0; lane < 4; lane++) {
        lanes[lane] += (a[i + lane] - centre) * (a[i + lane] - centre) * weights[i + lane];
      }
    }
    for (int i = whole; i < a.length; i++) {
      lanes[0] += (a[i] - centre) * (a[i] - centre) * weights[i];
    }
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
  }

  public static double min(double[] a) {
    double least = a.length == 0 ? Double.NaN : a[0];
    for (double value : a) {
      least = Math.min(least, value);
    }
    return least;
  }

  public static double max(double[] a) {
    double most = a.length == 0 ? Double.NaN : a[0];
    for (double value : a) {
      most = Math.max(most, value);
    }
    return most;
  }

  /** Adds {@code factor · x} to {@code target}, in place. */
  public static void addTo(double[] target, double factor, double[] x) {
    addOne(target.length, target, factor, x);
  }

  /** Gives {@code a + factor · x}. */
  public static double[] plus(double[] a, double factor, double[] x) {
    double[] result = a.clone();
    addTo(result, factor, x);
    return result;
  }

  public static double[] product(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }

  public static double[] scaled(double[] a, double factor) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * factor;
    }
    return result;
  }

  public static double[] map(double[] a, DoubleUnaryOperator f) {
    return generate(a.length, i -> f.applyAsDouble(a[i]));
  }

  public static double[] generate(int length, IntToDoubleFunction f) {
    double[] result = new double[length];
    Arrays.setAll(result, f);
    return result;
  }

  public static double[] constant(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  /** Evenly spaced points, with both ends among them. */
  public static double[] grid(double from, double to, int points) {
    return generate(points, i -> i == points - 1 ? to : from + (to - from) * i / (points - 1));
  }

  public static double[] take(double[] a, int[] rows) {
    double[] result = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      result[i] = a[rows[i]];
    }
    return result;
  }

  public static double[] concat(double[]... parts) {
    double[] result = new double[Stream.of(parts).mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, result, at, part.length);
      at += part.length;
    }
    return result;
  }

  /** The places whose value passes the test. */
  public static int[] where(double[] a, DoublePredicate test) {
    int[] places = new int[a.length];
    int count = 0;
    for (int i = 0; i < a.length; i++) {
      places[count] = i;
      count += test.test(a[i]) ? 1 : 0;
    }
    return Arrays.copyOf(places, count);
  }

  /** The places of the values in ascending order, with ties in their own order. */
  public static int[] order(double[] a) {
    return RadixSort.order(a);
  }

  /** A copy with other values at some places. */
  public static double[] with(double[] all, int[] places, double[] values) {
    double[] result = all.clone();
    for (int k = 0; k < places.length; k++) {
      result[places[k]] = values[k];
    }
    return result;
  }

  /** Adds the products of {@code a} and {@code b} to {@code target}, in place. */
  public static void addProduct(double[] target, double[] a, double[] b) {
    for (int i = 0; i < target.length; i++) {
      target[i] += a[i] * b[i];
    }
  }

  /** Overwrites {@code target} with a weighted sum of vectors, which are added in their order. */
  public static void combine(double[] target, double[] weights, double[][] vectors) {
    combine(target, weights, vectors, target.length);
  }

  /** The same for the first {@code n} places. */
  public static void combine(double[] target, double[] weights, double[][] vectors, int n) {
    int j = vectors.length < 4 ? 0 : 4;
    if (j == 0) {
      Arrays.fill(target, 0, n, 0);
    } else {
      setFour(n, target, weights, vectors[0], vectors[1], vectors[2], vectors[3]);
    }
    for (; j + 3 < vectors.length; j += 4) {
      addFour(n, target, weights, j, vectors[j], vectors[j + 1], vectors[j + 2], vectors[j + 3]);
    }
    for (; j < vectors.length; j++) {
      addOne(n, target, weights[j], vectors[j]);
    }
  }

  /**
   * Adds a multiple of each vector in turn, and passes over those whose factor is zero. It has the
   * bits of {@link #addTo} for each, in a quarter of the passes over the target.
   */
  public static void addMultiples(double[] target, double[] factors, double[][] vectors) {
    double[] weights = new double[4];
    double[][] held = new double[4][];
    int count = 0;
    for (int j = 0; j < vectors.length; j++) {
      weights[count] = factors[j];
      held[count] = vectors[j];
      count += factors[j] == 0 ? 0 : 1;
      if (count == 4) {
        addFour(target.length, target, weights, 0, held[0], held[1], held[2], held[3]);
        count = 0;
      }
    }
    for (int j = 0; j < count; j++) {
      addOne(target.length, target, weights[j], held[j]);
    }
  }

  private static void addOne(int n, double[] target, double factor, double[] x) {
    for (int i = 0; i < n; i++) {
      target[i] += factor * x[i];
    }
  }

  private static void setFour(
      int n, double[] target, double[] weights, double[] w, double[] x, double[] y, double[] z) {
    double a = weights[0];
    double b = weights[1];
    double c = weights[2];
    double d = weights[3];
    for (int i = 0; i < n; i++) {
      target[i] = a * w[i] + b * x[i] + c * y[i] + d * z[i];
    }
  }

  private static void addFour(
      int n,
      double[] target,
      double[] weights,
      int j,
      double[] w,
      double[] x,
      double[] y,
      double[] z) {
    double a = weights[j];
    double b = weights[j + 1];
    double c = weights[j + 2];
    double d = weights[j + 3];
    for (int i = 0; i < n; i++) {
      target[i] = target[i] + a * w[i] + b * x[i] + c * y[i] + d * z[i];
    }
  }

  /** The first place of the largest value. */
  public static int placeOfMax(double[] a) {
    int best = 0;
    for (int i = 1; i < a.length; i++) {
      best = a[i] > a[best] ? i : best;
    }
    return best;
  }

  /** The running sums. */
  public static double[] cumulative(double[] a) {
    double[] sums = a.clone();
    for (int i = 1; i < sums.length; i++) {
      sums[i] += sums[i - 1];
    }
    return sums;
  }
}
