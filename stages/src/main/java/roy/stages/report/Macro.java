package roy.stages.report;

import java.io.Serializable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Spelling;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * An estimate that a paper quotes in its text, as a LaTeX command.
 *
 * @param scale what it is multiplied by, such as 100 for a percentage
 */
public record Macro(
    String name, String model, String group, String term, int decimals, double scale)
    implements Serializable {
  /** The command, and one with SE after its name if there is a standard error. */
  String latex(Estimates estimates, boolean simulated) {
    Estimate estimate = estimates.get(group, term);
    if (!estimate.exists()) {
      throw new DataException(
          "The macro %s needs %s %s, which %s does not estimate.%s",
          name,
          group,
          term,
          model,
          estimates.has(group)
              ? Spelling.hint(term, estimates.terms(group))
              : Spelling.hint(group, estimates.groups()));
    }
    String end = simulated ? " % simulated data\n" : "\n";
    return define(name, estimate.value() * scale)
        + end
        + (Double.isNaN(estimate.error())
            ? ""
            : define(name + "SE", estimate.error() * Math.abs(scale)) + end);
  }

  /** In place of an estimate of restricted data that may not be shown. */
  String withheld() {
    return Stream.of(name, name + "SE")
        .map(command -> "\\newcommand{\\" + command + "}{(withheld)}\n")
        .collect(Collectors.joining());
  }

  private String define(String command, double value) {
    String digits =
        decimals == 0
            ? Numbers.count(Math.rint(value)).replace(",", "{,}")
            : Numbers.fixed(value, decimals);
    return "\\newcommand{\\" + command + "}{\\ensuremath{" + digits + "}}";
  }
}
