package roy.stages.audit;

import java.util.List;
import roy.stages.checks.Checks;
import roy.stages.estimates.Estimates;

/** Enters one sample's results for a model into a tally. */
public final class SampleScore {

  /** The group of a check begins so, and ends with its kind. */
  static final String CHECK = "check.";

  private static final double LEVEL = 0.05;

  private SampleScore() {}

  /**
   * An estimate without a truth is kept for its spread if it is a headline, or if there is no truth
   * at all and it has a standard error.
   */
  public static void add(
      Tally tally,
      String model,
      List<Headline> headlines,
      Estimates estimates,
      Estimates truth,
      Checks checks) {
    tally.sample(model, "");
    boolean known = !truth.groups().isEmpty();
    estimates.forEach(
        (group, term, estimate) -> {
          double actual = truth.value(group, term);
          if (Estimates.isByUnit(group) || !Double.isFinite(estimate.value())) {
            return;
          }
          if (Double.isFinite(known ? actual : estimate.error())
              || headlines.stream()
                  .anyMatch(
                      headline -> !headline.term().isEmpty() && headline.matches(group, term))) {
            tally.estimate(model, group, term, estimate, actual);
          } else if (term.equals("p") || term.endsWith("_p") || group.matches(".*_p(\\..*)?")) {
            tally.test(model, group, term, estimate.value() <= LEVEL);
          } else if (term.equals(Estimates.UNIFORM_CRITICAL) && truth.has(group)) {
            tally.test(
                model,
                group,
                "uniform_band",
                missesTheCurve(estimates, truth, group, estimate.value()));
          }
        });
    checks
        .list()
        .forEach(
            check ->
                tally.test(model, CHECK + check.kind().label(), check.term(), !check.passed()));
  }

  /** Whether the band fails to hold the true curve somewhere from 0.05 to 0.95. */
  private static boolean missesTheCurve(
      Estimates estimates, Estimates truth, String group, double critical) {
    return estimates.terms(group).stream()
        .filter(
            term -> Estimates.isCurvePoint(term) && Math.abs(Estimates.pointOf(term) - 0.5) < 0.455)
        .anyMatch(
            term ->
                Math.abs(estimates.value(group, term) - truth.value(group, term))
                    > critical * estimates.get(group, term).error());
  }
}
