package roy.stages.factor;

import java.io.Serializable;
import java.util.stream.Collectors;
import roy.data.Numbers;
import roy.econometrics.factor.GibbsSampler;
import roy.reports.Caption;
import roy.stages.report.Presentation;

/**
 * What the exhibits of a model and of its policies need to know of it, and the words they share.
 */
record FactorView(Counterfactual setting, GibbsSampler.Schedule schedule, int chains)
    implements Serializable {
  static final String POSTERIOR_NOTE =
      "Posterior means, with posterior standard deviations in parentheses.";

  static String paper(String exhibit) {
    return "Carneiro, Hansen and Heckman (2003), " + exhibit;
  }

  FactorSpec spec() {
    return setting.spec();
  }

  String level(int level) {
    return spec().schooling().orElseThrow().label(level);
  }

  boolean hasEarnings() {
    return !setting.valuation().ages().isEmpty();
  }

  /** What the sum of the outcomes is called. */
  String total() {
    return hasEarnings() ? "utility" : "total outcome";
  }

  String totalNote() {
    Valuation valuation = setting.valuation();
    return hasEarnings()
        ? "Utility is the present value of log earnings at age "
            + valuation.firstAge()
            + ", discounted at "
            + Numbers.percent(valuation.discountRate())
            + (valuation.scale() == 1
                ? "."
                : " and divided by " + Numbers.exact(valuation.scale()) + ".")
        : "The total outcome is "
            + spec().outcomes().stream()
                .filter(v -> v.weight() != 0)
                .map(v -> (v.weight() == 1 ? "" : Numbers.exact(v.weight()) + " × ") + v.name())
                .collect(Collectors.joining(" + "))
            + ".";
  }

  String weightsNote() {
    return spec().survey().weightsNote();
  }

  /** The caption of an exhibit on one step of schooling. */
  Caption caption(Presentation page, Comparison pair, String id, String title, String counterpart) {
    String step =
        pair.levels() == 2 ? "" : " (" + level(pair.lower()) + " to " + level(pair.upper()) + ")";
    return Caption.of(pair.name(id).replace('_', '-'), title + step)
        .after(counterpart.isEmpty() ? "" : paper(counterpart))
        .note(weightsNote())
        .from(page.stages("returns"));
  }
}
