package roy.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.stages.estimates.Estimates;

/**
 * How long the dynamic model's likelihood takes, and how often each estimator's intervals cover the
 * truth.
 */
public final class SchoolingCoverage {
  private static final List<String> ESTIMATORS =
      List.of("likelihood", "moments", "quasi_posterior");

  private SchoolingCoverage() {}

  /** Takes the number of samples, 40 by default. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    try (TimedRun run = new TimedRun("4g")) {
      run.upTo("schooling-choices", "choices.likelihood", "data.people.rows=5000");
      System.out.println(
          "Maximum likelihood on 5,000 people: "
              + Numbers.fixed(run.stageSeconds("schooling-choices", "choices.likelihood"), 1)
              + " s\n");
    }
    int samples = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 40;
    List<SimulatedStudy> done =
        IntStream.rangeClosed(1, samples)
            .parallel()
            .mapToObj(
                seed ->
                    new SimulatedStudy(
                        "../studies/schooling-choices.toml",
                        "seed=" + seed,
                        "data.people.rows=1000",
                        "data.people.last_age=27",
                        "model.choices.chains=1",
                        "model.choices.estimators=['likelihood', 'moments', 'quasi_posterior']"))
            .filter(study -> !study.failed())
            .toList();
    System.out.println(
        "Samples without a failed stage: "
            + done.size()
            + " of "
            + samples
            + "\n\n| Estimator | Parameters covered | Returns covered | ATE of college covered |\n|---|---|---|---|");
    for (String name : ESTIMATORS) {
      System.out.println(
          "| "
              + name
              + " | "
              + coverage(done, name, ".*")
              + " | "
              + coverage(done, name + "_returns", ".*")
              + " | "
              + coverage(done, name + "_returns", "ate_college")
              + " |");
    }
  }

  private static String coverage(List<SimulatedStudy> studies, String group, String terms) {
    return Numbers.fixed(
            100
                * studies.stream()
                    .flatMapToInt(
                        study -> {
                          Estimates ours = study.estimates("choices");
                          Estimates truth = study.truth("people", "truth");
                          return ours.terms(group).stream()
                              .filter(term -> term.matches(terms))
                              .mapToInt(
                                  term ->
                                      ours.get(group, term).low() <= truth.value(group, term)
                                              && truth.value(group, term)
                                                  <= ours.get(group, term).high()
                                          ? 1
                                          : 0);
                        })
                    .average()
                    .orElseThrow(),
            1)
        + "%";
  }
}
