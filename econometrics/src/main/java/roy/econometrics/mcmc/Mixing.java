package roy.econometrics.mcmc;

import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;

/**
 * How well some chains have mixed for one quantity, by Vehtari, Gelman, Simpson, Carpenter and
 * Bürkner (2021). Both measures are NaN for a constant.
 *
 * @param rHat the larger of the split R-hats of the normalised ranks, and of those of the distances
 *     from the median
 * @param effectiveSize the bulk effective sample size
 */
public record Mixing(double rHat, double effectiveSize) {
  /** Above this, chains are taken not to have mixed. */
  public static final double MOST_R_HAT = 1.05;

  /**
   * The same for a few draws of each chain, among which chance alone often gives some quantity
   * more.
   */
  public static double mostRHat(int chains, int length) {
    return Math.max(MOST_R_HAT, Math.sqrt(1 + 12 / Math.sqrt(2 * chains - 1.0) / (length / 2.0)));
  }

  /** Measures chains of one length, for any number of quantities. */
  public static final class Meter {
    private final int halves;
    private final int length;
    private final int half;

    /** The normal score of each rank, in steps of a half for ties. */
    private final double[] scores;

    public Meter(int chains, int length) {
      this.halves = 2 * chains;
      this.length = length;
      this.half = length / 2;
      int n = halves * half;
      scores =
          Vectors.generate(
              2 * n, twice -> StandardNormal.quantile((twice / 2.0 + 0.625) / (n + 0.25)));
    }

    /** Takes the draws of one chain after another. */
    public Mixing of(double[] draws) {
      double median = Quantiles.of(draws, 0.5);
      double[][] bulk = normalised(draws);
      if (half < 3 || !(pooledVariance(bulk) > 0)) {
        return new Mixing(Double.NaN, Double.NaN);
      }
      double tails = rHat(normalised(Vectors.map(draws, draw -> Math.abs(draw - median))));
      return new Mixing(tails > rHat(bulk) ? tails : rHat(bulk), effectiveSize(bulk));
    }

    /** Splits the chains, without the middle draw of an odd one, and replaces ranks by scores. */
    private double[][] normalised(double[] draws) {
      double[] split =
          Vectors.generate(
              halves * half,
              i -> draws[i / half / 2 * length + i / half % 2 * (length - half) + i % half]);
      int[] order = Vectors.order(split);
      double[][] chains = new double[halves][half];
      for (int first = 0, last = 0; first < order.length; first = ++last) {
        while (last + 1 < order.length && split[order[last + 1]] == split[order[first]]) {
          last++;
        }
        for (int rank = first; rank <= last; rank++) {
          chains[order[rank] / half][order[rank] % half] = scores[first + last];
        }
      }
      return chains;
    }

    private double rHat(double[][] chains) {
      return Math.sqrt(pooledVariance(chains) / withinVariance(chains));
    }

    private double withinVariance(double[][] chains) {
      return Stream.of(chains).mapToDouble(Meter::variance).reduce(0, Double::sum) / halves;
    }

    private double pooledVariance(double[][] chains) {
      return withinVariance(chains) * (half - 1) / half
          + variance(Vectors.generate(halves, c -> Vectors.sum(chains[c]) / half));
    }

    private static double variance(double[] values) {
      double[] centred = centred(values);
      return Vectors.dot(centred, centred) / (values.length - 1);
    }

    private static double[] centred(double[] values) {
      double mean = Vectors.sum(values) / values.length;
      return Vectors.map(values, value -> value - mean);
    }

    /** Sums autocorrelations in pairs while they stay positive and fall (Geyer 1992). */
    private double effectiveSize(double[][] chains) {
      double within = withinVariance(chains);
      double pooled = pooledVariance(chains);
      double[][] centred = Stream.of(chains).map(Meter::centred).toArray(double[][]::new);
      IntToDoubleFunction correlation =
          lag -> lag == 0 ? 1 : 1 - (within - autocovariance(centred, lag)) / pooled;
      double time = -1;
      double previous = Double.POSITIVE_INFINITY;
      for (int lag = 0; ; lag += 2) {
        double even = correlation.applyAsDouble(lag);
        double pair = even + correlation.applyAsDouble(lag + 1);
        if (!(pair > 0) || lag >= half - 5) {
          time += Math.max(even, 0);
          break;
        }
        previous = Math.min(previous, pair);
        time += 2 * previous;
      }
      int draws = halves * half;
      return draws / Math.max(time, 1 / StrictMath.log10(draws));
    }

    private double autocovariance(double[][] centred, int lag) {
      double sum = 0;
      for (double[] chain : centred) {
        for (int i = lag; i < half; i++) {
          sum += chain[i] * chain[i - lag];
        }
      }
      return sum / (halves * half);
    }
  }
}
