package roy.econometrics.panel;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * The effects of Callaway and Sant'Anna (2021). Units that start together are compared, from the
 * period before their start, with those that are treated at neither time.
 *
 * @param overall the mean effect over all treated units and periods that have a comparison
 * @param byTimeSince those before the start test for parallel trends
 */
public record StaggeredAdoption(double overall, SortedMap<Integer, Double> byTimeSince) {
  /**
   * Takes a panel of periods that count from 0.
   *
   * @param outcomes by unit and period, with NaN where there is none
   * @param starts each unit's first treated period, or the number of periods
   */
  public static StaggeredAdoption of(
      double[][] outcomes, int[] starts, double[] weights, boolean neverTreatedOnly) {
    return of(
        outcomes,
        starts,
        weights,
        neverTreatedOnly,
        IntStream.range(0, outcomes[0].length).toArray());
  }

  /** With the time of each period, as some may be further apart than others. */
  public static StaggeredAdoption of(
      double[][] outcomes, int[] starts, double[] weights, boolean neverTreatedOnly, int[] times) {
    return of(outcomes, starts, weights, neverTreatedOnly, times, List.of());
  }

  /**
   * With controls, each by unit and period. A comparison takes them from the earlier of its two
   * periods.
   */
  public static StaggeredAdoption of(
      double[][] outcomes,
      int[] starts,
      double[] weights,
      boolean neverTreatedOnly,
      int[] times,
      List<double[][]> controls) {
    int periods = outcomes[0].length;
    SortedMap<Integer, double[]> sums = new TreeMap<>();
    for (int start :
        IntStream.of(starts)
            .filter(own -> own > 0 && own < periods)
            .distinct()
            .sorted()
            .toArray()) {
      for (int t = 0; t < periods; t++) {
        double[][] sides = new double[2][2];
        IntStream.Builder compared = IntStream.builder();
        for (int unit = 0; unit < starts.length; unit++) {
          double change = outcomes[unit][t] - outcomes[unit][start - 1];
          if (!Double.isNaN(change)
              && (starts[unit] == start
                  || starts[unit] > (neverTreatedOnly ? periods - 1 : Math.max(t, start - 1)))) {
            compared.add(unit);
            sides[starts[unit] == start ? 1 : 0][0] += weights[unit];
            sides[starts[unit] == start ? 1 : 0][1] += weights[unit] * change;
          }
        }
        if (sides[0][0] > 0 && sides[1][0] > 0) {
          Vectors.addTo(
              sums.computeIfAbsent(times[t] - times[start], key -> new double[2]),
              sides[1][0],
              new double[] {
                1,
                controls.isEmpty() || t == start - 1
                    ? sides[1][1] / sides[1][0] - sides[0][1] / sides[0][0]
                    : withControls(
                        compared.build().filter(unit -> weights[unit] > 0).toArray(),
                        outcomes,
                        starts,
                        weights,
                        controls,
                        start,
                        t)
              });
        }
      }
    }
    double[] after =
        sums.tailMap(0).values().stream()
            .reduce((a, b) -> Vectors.plus(a, 1, b))
            .orElseThrow(
                () ->
                    new EstimationException(
                        "No treated unit is seen before its start together with units that are not treated yet."));
    SortedMap<Integer, Double> means = new TreeMap<>();
    sums.forEach((since, own) -> means.put(since, own[1] / own[0]));
    return new StaggeredAdoption(after[1] / after[0], means);
  }

  private static double withControls(
      int[] units,
      double[][] outcomes,
      int[] starts,
      double[] weights,
      List<double[][]> controls,
      int start,
      int t) {
    return DoublyRobust.effect(
        Vectors.generate(units.length, k -> outcomes[units[k]][t] - outcomes[units[k]][start - 1]),
        Vectors.generate(units.length, k -> starts[units[k]] == start ? 1 : 0),
        Columns.of(
            units.length,
            controls.stream()
                .map(
                    control ->
                        Vectors.generate(
                            units.length, k -> control[units[k]][Math.min(t, start - 1)]))
                .toList()),
        Vectors.take(weights, units));
  }
}
