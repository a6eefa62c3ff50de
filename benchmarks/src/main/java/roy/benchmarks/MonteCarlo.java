package roy.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The size and power of the tests of selection on gains, and the coverage of the 95% intervals. */
public final class MonteCarlo {
  private static final List<String> TESTS =
      List.of(
          "normal_tests slope_p",
          "linearity degree_2_p",
          "linearity degree_5_p",
          "linearity adjusted_p",
          "linearity_bootstrap adjusted_p",
          "local_iv_tests late_from_0.40_p",
          "local_iv_tests lates_equal_p",
          "normal_tests tt_equals_mprte_p",
          "local_iv_tests tt_equals_mprte_p");
  private static final List<String> EFFECTS =
      List.of(
          "ate",
          "tt",
          "tut",
          "mprte_index",
          "mprte_additive",
          "mprte_proportional",
          "mte_0.50",
          "prte");

  private MonteCarlo() {}

  /** Takes the number of samples, 500 by default. */
  public static void main(String[] arguments) {
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 500;
    List<Map<String, Boolean>> flat = draw(samples, 0.1);
    List<Map<String, Boolean>> sloped = draw(samples, -0.2);
    System.out.println(
        "Samples without a failed stage, of "
            + samples
            + ": "
            + flat.size()
            + " flat, "
            + sloped.size()
            + " sloped\n");
    System.out.println("| Share of samples | Flat MTE | Sloped MTE |\n|---|---|---|");
    for (String event : flat.get(0).keySet()) {
      System.out.println(
          "| " + event + " | " + share(flat, event) + " | " + share(sloped, event) + " |");
    }
  }

  private static List<Map<String, Boolean>> draw(int samples, double sigma1v) {
    // The two designs have seeds of their own, so that their columns are independent evidence.
    int first = sigma1v > 0 ? 1 : 1_000_001;
    return IntStream.range(first, first + samples)
        .parallel()
        .mapToObj(
            seed ->
                events(
                    new SimulatedStudy(
                        "monte-carlo.toml", "seed=" + seed, "data.people.sigma1v=" + sigma1v)))
        .filter(events -> !events.isEmpty())
        .toList();
  }

  private static Map<String, Boolean> events(SimulatedStudy study) {
    Map<String, Boolean> events = new LinkedHashMap<>();
    if (study.failed()) {
      return events;
    }
    Estimates estimates = study.estimates("m").putAll(study.estimates("p"));
    Estimates truth = study.truth("m").putAll(study.truth("p"));
    for (String test : TESTS) {
      int space = test.indexOf(' ');
      events.put(
          "Rejects at 5%: " + test,
          estimates.value(test.substring(0, space), test.substring(space + 1)) <= 0.05);
    }
    Estimates wide = study.estimates("wide");
    for (String term : List.of("late_from_0.40_p", "lates_equal_p", "tt_equals_mprte_p")) {
      events.put(
          "Rejects at 5%, bandwidth 0.322: " + term, wide.value("local_iv_tests", term) <= 0.05);
    }
    for (String group : List.of("normal", "local_iv")) {
      for (String term : EFFECTS) {
        Estimate estimate = estimates.get(group, term);
        events.put(
            "Covers: " + group + " " + term,
            estimate.low() <= truth.value(group, term)
                && truth.value(group, term) <= estimate.high());
      }
      double critical = estimates.value(group, "uniform_critical_value");
      events.put(
          "Covers: " + group + " uniform band, u from 0.05 to 0.95",
          IntStream.rangeClosed(5, 95)
              .mapToObj(percent -> "mte_" + Numbers.fixed(percent / 100.0, 2))
              .allMatch(
                  term ->
                      Math.abs(estimates.value(group, term) - truth.value(group, term))
                          <= critical * estimates.get(group, term).error()));
    }
    return events;
  }

  private static String share(List<Map<String, Boolean>> samples, String event) {
    return Numbers.percent(
        (double) samples.stream().filter(events -> events.getOrDefault(event, false)).count()
            / samples.size());
  }
}
