package roy.stages.audit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.distribution.Tails;
import roy.stages.estimates.Estimates;

/** What an audit found of one model or policy. */
record Verdict(
    Audited subject,
    int samples,
    List<Quantity> quantities,
    Map<String, Integer> failures,
    Map<Tally.Key, Tally.Sums> tests,
    RealFit real) {
  /**
   * A sound estimator is to be named in one audit of a hundred. That chance is split evenly between
   * bias and coverage, between the headlines and the rest, and among the quantities of each
   * (Bonferroni).
   */
  private static final double FALSE_ALARMS = 0.01;

  /** Fewer samples could hide a bias as large as the spread. */
  static final int FEWEST_TO_PASS = 20;

  /** With a larger share of failed samples, the rest are a selected lot. */
  private static final double MOST_FAILED = 0.1;

  private static final int FIRST_TERMS = 3;
  private static final int MOST_NAMED = 5;

  static Verdict of(Audited subject, int samples, Tally tally, RealFit real) {
    Map<Tally.Key, Tally.Sums> rows = tally.of(Tally.Kind.ESTIMATE, subject.name());
    Map<Tally.Key, String> labels = headlines(subject.headlines(), rows.keySet());
    if (labels.isEmpty()) {
      labels =
          headlines(
              rows.keySet().stream()
                  .map(Tally.Key::group)
                  .limit(1)
                  .map(
                      group ->
                          new Headline(group, "", group.equals("coefficients") ? "" : group + " "))
                  .toList(),
              rows.keySet());
    }
    List<Quantity> quantities = new ArrayList<>();
    for (Tally.Key key :
        Stream.concat(labels.keySet().stream(), rows.keySet().stream()).distinct().toList()) {
      int family = labels.containsKey(key) ? labels.size() : rows.size() - labels.size();
      quantities.add(
          new Quantity(
              key.group(),
              key.term(),
              labels.getOrDefault(key, ""),
              Objects.requireNonNull(rows.get(key)),
              FALSE_ALARMS / 4 / family));
    }
    Map<String, Integer> failures = new LinkedHashMap<>();
    tally
        .of(Tally.Kind.SAMPLE, subject.name())
        .forEach((key, sums) -> failures.put(key.term(), (int) sums.count()));
    failures.remove("");
    return new Verdict(
        subject, samples, quantities, failures, tally.of(Tally.Kind.TEST, subject.name()), real);
  }

  private static Map<Tally.Key, String> headlines(List<Headline> wanted, Set<Tally.Key> keys) {
    Map<Tally.Key, String> labels = new LinkedHashMap<>();
    for (Headline headline : wanted) {
      keys.stream()
          .filter(key -> headline.matches(key.group(), key.term()))
          .limit(FIRST_TERMS)
          .forEach(key -> labels.put(key, headline.labelOf(key.group(), key.term())));
    }
    return labels;
  }

  List<Quantity> headlines() {
    return quantities.stream().filter(Quantity::isHeadline).toList();
  }

  /** Sentences, of which the first says whether anything is wrong. */
  List<String> findings() {
    List<String> findings = new ArrayList<>();
    name(
            "Biased",
            Quantity::isBiased,
            q ->
                "by "
                    + Numbers.significant(q.sums().bias(), 3)
                    + (q.sums().spread() > 0
                        ? ", or "
                            + Numbers.fixed(Math.abs(q.sums().bias()) / q.sums().spread(), 1)
                            + " of its spread"
                        : ""))
        .ifPresent(findings::add);
    name(
            "Under-covered",
            Quantity::isUnderCovered,
            q -> "in " + Numbers.percent(q.sums().coverage()) + " of samples")
        .ifPresent(findings::add);
    findings.addAll(real.doubts(headlines()));
    int failed = failures.values().stream().mapToInt(count -> count).sum();
    if (failed > MOST_FAILED * samples && !quantities.isEmpty()) {
      findings.add(
          "Fragile: the estimation failed in "
              + failed
              + " of "
              + Numbers.count(samples, "sample")
              + ".");
    }
    if (quantities.isEmpty()) {
      findings.add(
          failures.isEmpty()
              ? "It has no estimate with a truth or a standard error to judge."
              : "No sample gave an estimate.");
    } else if (quantities.stream().allMatch(q -> Double.isNaN(q.sums().truth()))) {
      findings.add("Its true values are not known, so only the spread of its estimates is given.");
    } else if (findings.isEmpty()) {
      findings.add(passed());
    }
    failingChecks().ifPresent(findings::add);
    failures.forEach(
        (message, count) ->
            findings.add(
                "Left out, as the estimation failed in "
                    + Numbers.count(count, "sample")
                    + ": "
                    + message));
    findings.addAll(real.notes());
    return findings;
  }

  /**
   * The model is true in the samples, so a check that fails in many of them points at the
   * estimator.
   */
  private Optional<String> failingChecks() {
    List<String> failing =
        tests.entrySet().stream()
            .filter(test -> test.getKey().group().startsWith(SampleScore.CHECK))
            .filter(
                test ->
                    Tails.binomialAtMost(
                            Math.rint(test.getValue().count() * (1 - test.getValue().mean())),
                            test.getValue().count(),
                            Quantity.NOMINAL)
                        < FALSE_ALARMS / tests.size())
            .sorted(Comparator.comparingDouble(test -> -test.getValue().mean()))
            .map(
                test ->
                    "the "
                        + test.getKey().group().substring(SampleScore.CHECK.length())
                        + " check "
                        + test.getKey().term()
                        + " ("
                        + Numbers.percent(test.getValue().mean())
                        + " of samples)")
            .toList();
    return sentence("Often failing, though the model is true here", failing);
  }

  private static Optional<String> sentence(String fault, List<String> names) {
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            fault
                + ": "
                + String.join("; ", names.subList(0, Math.min(MOST_NAMED, names.size())))
                + (names.size() > MOST_NAMED
                    ? "; and " + (names.size() - MOST_NAMED) + " more."
                    : "."));
  }

  /** It says how large a fault the samples could have missed. */
  private String passed() {
    List<Quantity> judged =
        quantities.stream().filter(q -> !Double.isNaN(q.sums().truth())).toList();
    Quantity first = judged.get(0);
    double count = first.sums().count();
    if (count < FEWEST_TO_PASS) {
      return "No verdict: nothing is plainly off, but it takes "
          + FEWEST_TO_PASS
          + " samples to pass.";
    }
    boolean intervals = quantities.stream().anyMatch(q -> q.sums().intervals() > 0);
    double least =
        IntStream.iterate((int) count, k -> k > 0, k -> k - 1)
                .filter(k -> Tails.binomialAtMost(k - 1, count, Quantity.NOMINAL) < first.level())
                .findFirst()
                .orElse(0)
            / count;
    return "Passed: of "
        + Numbers.count(judged.size(), "estimate")
        + ", none is off"
        + (intervals ? " in its mean or its coverage" : " in its mean")
        + " by more than the audit's noise. With "
        + Numbers.count(count, "sample")
        + " that leaves room in a headline for a bias of "
        + Numbers.fixed(Tails.critical(first.level(), count - 1) / Math.sqrt(count), 2)
        + " of the spread"
        + (intervals
            ? ", and for a coverage of " + Numbers.percent(least) + "."
            : ". There are no intervals to judge.");
  }

  /** Headlines come first and then the worst, and the points of a curve count as one. */
  private Optional<String> name(
      String fault, Predicate<Quantity> has, Function<Quantity, String> detail) {
    Map<String, List<Quantity>> named = new LinkedHashMap<>();
    quantities.stream()
        .filter(has)
        .sorted(
            Comparator.comparingDouble(
                q ->
                    q.isHeadline()
                        ? Double.NEGATIVE_INFINITY
                        : -Math.abs(q.sums().bias()) / q.sums().spread()))
        .forEach(
            q ->
                named
                    .computeIfAbsent(
                        Estimates.isCurvePoint(q.term()) && !q.isHeadline()
                            ? "the curve "
                                + q.group()
                                + " "
                                + q.term().substring(0, q.term().lastIndexOf('_'))
                            : q.name(),
                        name -> new ArrayList<>())
                    .add(q));
    return sentence(
        fault,
        named.entrySet().stream()
            .map(
                entry -> {
                  Quantity worst = entry.getValue().get(0);
                  return entry.getKey()
                      + (entry.getKey().equals(worst.name())
                          ? ""
                          : " at "
                              + Numbers.count(entry.getValue().size(), "point")
                              + ", such as "
                              + Numbers.fixed(Estimates.pointOf(worst.term()), 2))
                      + " ("
                      + detail.apply(worst)
                      + ")";
                })
            .toList());
  }
}
