package roy.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;

/**
 * How far local IV is from the true MTE in large samples, at the paper's bandwidth and at smaller
 * ones.
 */
public final class BandwidthBias {
  private static final int ROWS = 1_000_000;
  private static final int SAMPLES = 4;

  private BandwidthBias() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) {
    Map<String, List<String>> curves = new LinkedHashMap<>();
    curves.put(
        "Straight line", List.of("data.people.sigma1v=0.1", "data.people.gain_polynomial=[-0.8]"));
    curves.put("Normal, slope -0.24", List.of("data.people.sigma1v=-0.14"));
    curves.put(
        "U-shaped parabola",
        List.of("data.people.sigma1v=0.1", "data.people.gain_polynomial=[-3, 3]"));
    List<String> bandwidths = List.of("0.322", "0.1", "0.05", "auto");
    System.out.println(
        "| True MTE | Its range | "
            + String.join(" | ", bandwidths)
            + " |\n|---|---|---|---|---|---|");
    curves.forEach(
        (name, settings) -> {
          StringBuilder row = new StringBuilder();
          for (String bandwidth : bandwidths) {
            List<SimulatedStudy> samples =
                IntStream.rangeClosed(1, SAMPLES)
                    .mapToObj(seed -> run(settings, bandwidth, seed))
                    .toList();
            double[] truth = mean(samples, study -> study.truth("m"));
            double[] gaps = Vectors.plus(mean(samples, study -> study.estimates("m")), -1, truth);
            row.append(
                row.isEmpty()
                    ? "| "
                        + name
                        + " | "
                        + Numbers.fixed(Vectors.max(truth) - Vectors.min(truth), 2)
                    : "");
            row.append(" | ").append(Numbers.fixed(Vectors.max(Vectors.map(gaps, Math::abs)), 3));
          }
          System.out.println(row + " |");
        });
  }

  private static SimulatedStudy run(List<String> curve, String bandwidth, int seed) {
    Stream<String> settings =
        Stream.of(
            "seed=" + seed,
            "data.people.rows=" + ROWS,
            "model.m.bandwidth=" + bandwidth,
            "model.m.bootstrap=0",
            "model.m.linearity_test=false",
            "model.m.estimators=['local_iv']");
    return new SimulatedStudy(
        "monte-carlo.toml", Stream.concat(curve.stream(), settings).toArray(String[]::new));
  }

  /** The curve from u = 0.1 to 0.9, averaged over the samples. */
  private static double[] mean(
      List<SimulatedStudy> samples, Function<SimulatedStudy, Estimates> part) {
    List<Estimates> curves = samples.stream().map(part).toList();
    return Vectors.generate(
        81,
        j ->
            curves.stream()
                    .mapToDouble(
                        c -> c.value("local_iv", "mte_" + Numbers.fixed((10 + j) / 100.0, 2)))
                    .sum()
                / SAMPLES);
  }
}
