package roy.pipelines.lock;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.data.TableDigest;
import roy.pipelines.disclosure.Disclosure;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.study.Study;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.contract.Step;

/** How each stage's results stand to a lock, in the order in which data moves through them. */
public record Verification(List<Finding> findings) {
  /** From best to worst. */
  public enum Verdict {
    IDENTICAL,
    WITHIN_TOLERANCE,
    DIFFERENT;

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** One stage. The detail is empty if it is identical. */
  public record Finding(String stage, Verdict verdict, String detail) {}

  public static final double TOLERANCE = 1e-6;

  public static Verification of(
      Lock lock, Study study, RunOutcome outcome, Store store, double tolerance) {
    List<Finding> findings = new ArrayList<>();
    Disclosure disclosure = new Disclosure(study, outcome, store);
    Set<String> unseen = new TreeSet<>(lock.stages.keySet());
    for (Step step : Lock.stepsOf(study)) {
      String name = step.name();
      StoredResult result = outcome.results().get(name);
      if (result == null) {
        findings.add(
            new Finding(
                name,
                Verdict.DIFFERENT,
                outcome.failures().containsKey(name) ? "it failed" : "it did not run"));
      } else if (unseen.contains(name)) {
        Map<String, LockedTable> locked = lock.stages.getOrDefault(name, Map.of());
        Finding found =
            compare(
                name,
                locked,
                result,
                (table, own) ->
                    own.isRounded()
                        ? own.roundedGap(
                            Lock.locked(step, table, result.table(table), disclosure, store))
                        : own.gap(store.read(result.table(table))),
                tolerance);
        boolean otherFile = !lock.files.getOrDefault(name, "").equals(study.fileHash(step));
        findings.add(
            otherFile
                ? new Finding(
                    name,
                    found.verdict(),
                    found.verdict() == Verdict.IDENTICAL
                        ? "from another file with the same content"
                        : "its file is not the one that was locked")
                : found);
      } else if (!Lock.UNLOCKED.containsAll(result.tables().keySet())) {
        findings.add(new Finding(name, Verdict.DIFFERENT, "the lock lacks it"));
      }
      unseen.remove(name);
    }
    unseen.forEach(
        name -> findings.add(new Finding(name, Verdict.DIFFERENT, "the study no longer has it")));
    return new Verification(findings);
  }

  private static Finding compare(
      String stage,
      Map<String, LockedTable> locked,
      StoredResult result,
      BiFunction<String, LockedTable, LockedTable.Gap> measure,
      double tolerance) {
    Optional<LockedTable.Gap> worst =
        locked.entrySet().stream()
            .flatMap(
                entry -> {
                  TableDigest table = result.tables().get(entry.getKey());
                  if (table != null && table.hash().equals(entry.getValue().hash())) {
                    return Stream.empty();
                  }
                  LockedTable.Gap gap =
                      table == null
                          ? new LockedTable.Gap(Double.POSITIVE_INFINITY, "it is gone")
                          : measure.apply(entry.getKey(), entry.getValue());
                  return Stream.of(
                      new LockedTable.Gap(
                          gap.size(), "in the table " + entry.getKey() + ", " + gap.where()));
                })
            .reduce(LockedTable.Gap::max);
    return worst
        .map(
            gap ->
                new Finding(
                    stage,
                    gap.size() <= tolerance ? Verdict.WITHIN_TOLERANCE : Verdict.DIFFERENT,
                    gap.where()
                        + (Double.isFinite(gap.size())
                            ? " (relative gap " + Numbers.significant(gap.size(), 2) + ")"
                            : "")))
        .orElse(new Finding(stage, Verdict.IDENTICAL, ""));
  }

  public long count(Verdict verdict) {
    return findings.stream().filter(finding -> finding.verdict() == verdict).count();
  }

  /** The first stage that is not identical. */
  public Optional<Finding> firstDivergence() {
    return findings.stream().filter(finding -> finding.verdict() != Verdict.IDENTICAL).findFirst();
  }
}
