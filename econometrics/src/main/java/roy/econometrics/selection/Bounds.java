package roy.econometrics.selection;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * Bounds on a distribution that is seen only for some: Meghir and Rivkin (2010), sections 2.6 and
 * 3.2, after Manski (1994) and Blundell, Gosling, Ichimura and Meghir (2007).
 *
 * @param seen by value of the instrument in ascending order, the distribution function of those who
 *     are seen, on a grid
 * @param chances the share that is seen at each value, and {@code masses} each value's share of all
 */
public record Bounds(double[][] seen, double[] chances, double[] masses) {
  private static final double ROUNDING = 1e-11;

  /** What is assumed of those who are not seen. */
  public enum Selection {
    NONE,
    /** Their outcomes are stochastically lower. */
    DOMINANCE,
    /** Their median is lower. */
    MEDIAN
  }

  /** What is assumed of the instrument. */
  public enum Instrument {
    NONE,
    EXCLUSION,
    /** Outcomes rise with it, stochastically. */
    MONOTONE
  }

  /** The lowest and the highest that the distribution function can be. */
  public record Band(double[] lower, double[] upper) {}

  /**
   * Smooths the outcomes with a normal kernel.
   *
   * @param outcomes NaN for those who are not seen
   * @param grid evenly spaced
   * @param weights by value of the instrument and row
   */
  public static Bounds estimate(
      double[] outcomes, double[] grid, double bandwidth, List<double[]> weights) {
    double step = grid[1] - grid[0];
    double[] steps =
        Vectors.generate(
            2 * grid.length,
            d ->
                StandardNormal.cdf(
                    (d - grid.length + 0.0) * step / Math.max(bandwidth, 1e-9 * step)));
    double[] totals = weights.stream().mapToDouble(Vectors::sum).toArray();
    double[] chances = new double[totals.length];
    int[] present = Vectors.where(outcomes, y -> !Double.isNaN(y));
    double[][] seen = new double[totals.length][grid.length];
    for (int z = 0; z < totals.length; z++) {
      double[] bins = new double[grid.length];
      for (int row : present) {
        double place = (outcomes[row] - grid[0]) / step;
        bins[(int) place] += weights.get(z)[row] * (1 - place + (int) place);
        bins[(int) place + 1] += weights.get(z)[row] * (place - (int) place);
      }
      if (!(totals[z] > 0)) {
        throw new EstimationException(
            "A value of the instrument has nobody in some group. Use fewer points.");
      }
      double total = Vectors.sum(bins);
      chances[z] = total / totals[z];
      for (int bin : Vectors.where(bins, mass -> mass > 0)) {
        Vectors.addTo(
            seen[z],
            bins[bin] / total,
            Arrays.copyOfRange(steps, grid.length - bin, 2 * grid.length - bin));
      }
    }
    return new Bounds(seen, chances, Vectors.scaled(totals, 1 / Vectors.sum(totals)));
  }

  /**
   * From weighted order statistics.
   *
   * @param places each outcome's first point of the grid that is not below it, or −1 for those who
   *     are not seen
   */
  public static Bounds empirical(int[] places, int points, List<double[]> weights) {
    double[] totals = weights.stream().mapToDouble(Vectors::sum).toArray();
    if (!(Vectors.min(totals) > 0)) {
      throw new EstimationException(
          "A value of the instrument has nobody in some group. Use fewer points.");
    }
    double[] chances = new double[totals.length];
    double[][] seen = new double[totals.length][];
    for (int z = 0; z < totals.length; z++) {
      double[] masses = new double[points];
      for (int row = 0; row < places.length; row++) {
        masses[Math.max(0, places[row])] += places[row] < 0 ? 0 : weights.get(z)[row];
      }
      double[] reached = Vectors.cumulative(masses);
      double total = reached[points - 1];
      chances[z] = total / totals[z];
      seen[z] = Vectors.scaled(reached, total > 0 ? 1 / total : 0);
    }
    return new Bounds(seen, chances, Vectors.scaled(totals, 1 / Vectors.sum(totals)));
  }

  /** At some points of the grid. */
  public Bounds at(int[] points) {
    return new Bounds(
        Stream.of(seen).map(function -> Vectors.take(function, points)).toArray(double[][]::new),
        chances,
        masses);
  }

  /**
   * The first point at which a step function reaches a probability, or the middle of a step that is
   * just at it; NaN if it starts there, or never does.
   */
  public static double orderStatistic(double[] grid, double[] function, double probability) {
    int g =
        IntStream.range(0, grid.length)
            .filter(k -> function[k] >= probability - ROUNDING)
            .findFirst()
            .orElse(0);
    int beyond =
        IntStream.range(g, grid.length)
            .filter(k -> function[k] > probability + ROUNDING)
            .findFirst()
            .orElse(g);
    return g == 0 ? Double.NaN : (grid[g] + grid[beyond]) / 2;
  }

  /** As if there were no instrument. */
  public Bounds pooled() {
    double[] shares = Vectors.product(masses, chances);
    return new Bounds(
        new double[][] {
          Columns.of(seen).times(Vectors.scaled(shares, 1 / Math.max(1e-300, Vectors.sum(shares))))
        },
        new double[] {Vectors.sum(shares)},
        new double[] {1});
  }

  private double[] lower(int z, Selection selection) {
    return Vectors.map(
        seen[z],
        f ->
            switch (selection) {
              case NONE -> f * chances[z];
              case DOMINANCE -> f;
              case MEDIAN -> f * chances[z] + (f >= 0.5 - ROUNDING ? 0.5 * (1 - chances[z]) : 0);
            });
  }

  private double[] upper(int z) {
    return Vectors.map(seen[z], f -> f * chances[z] + 1 - chances[z]);
  }

  public Band band(Selection selection, Instrument instrument) {
    if (instrument == Instrument.NONE && seen.length > 1) {
      return pooled().band(selection, instrument);
    }
    Band band = new Band(new double[seen[0].length], new double[seen[0].length]);
    for (int z = 0; z < seen.length; z++) {
      double[] lower = lower(z, selection);
      double[] upper = upper(z);
      for (int other = 0; other < seen.length; other++) {
        double[] low = bounds(other, z, instrument) ? lower(other, selection) : lower;
        double[] high = bounds(z, other, instrument) ? upper(other) : upper;
        Arrays.setAll(lower, g -> Math.max(lower[g], low[g]));
        Arrays.setAll(upper, g -> Math.min(upper[g], high[g]));
      }
      Vectors.addTo(band.lower(), masses[z], lower);
      Vectors.addTo(band.upper(), masses[z], upper);
    }
    return band;
  }

  /** Whether the distribution function at one value can be no higher than that at another. */
  private static boolean bounds(int low, int high, Instrument instrument) {
    return instrument == Instrument.EXCLUSION || low >= high;
  }

  /**
   * By pair of values and point of the grid, how far a lower bound exceeds an upper bound that it
   * may not.
   */
  public double[][] excesses(Selection selection, Instrument instrument) {
    return IntStream.range(0, seen.length * seen.length)
        .filter(
            pair ->
                pair / seen.length != pair % seen.length
                    && bounds(pair / seen.length, pair % seen.length, instrument))
        .mapToObj(
            pair ->
                Vectors.plus(lower(pair / seen.length, selection), -1, upper(pair % seen.length)))
        .toArray(double[][]::new);
  }

  /** The mean square of the largest positive excess at each point. */
  public static double crossing(double[][] excesses) {
    double[] worst = new double[excesses[0].length];
    Stream.of(excesses).forEach(pair -> Arrays.setAll(worst, g -> Math.max(worst[g], pair[g])));
    return Vectors.dot(worst, worst) / worst.length;
  }

  /**
   * Where a distribution function reaches a probability; NaN if it starts above it, or never does.
   */
  public static double quantile(double[] grid, double[] function, double probability) {
    int g =
        IntStream.range(0, grid.length)
            .filter(k -> function[k] >= probability)
            .findFirst()
            .orElse(0);
    return g == 0
        ? Double.NaN
        : grid[g - 1]
            + (grid[g] - grid[g - 1])
                * (probability - function[g - 1])
                / (function[g] - function[g - 1]);
  }

  /**
   * The standard errors to go beyond each bound, to cover the parameter 95% of the time (Imbens and
   * Manski 2004).
   */
  public static double critical(double widthInErrors) {
    return new BrentSolver(1e-10)
        .solve(100, c -> StandardNormal.between(-c, c + Math.max(0, widthInErrors)) - 0.95, 1, 3);
  }
}
