package roy.stages.report;

import java.util.function.DoubleFunction;
import roy.data.Numbers;
import roy.reports.Cell;
import roy.stages.estimates.Estimate;

/** How a finding quotes a counterfactual: with its interval, or with the words that it has none. */
public final class Intervals {
  private Intervals() {}

  /** As in 0.1315 (95% interval 0.0237 to 0.2393). */
  public static String of(Estimate estimate) {
    return quote(estimate, Cell::format, "");
  }

  /** As in 27.8% (95% interval 25.0% to 30.1%). */
  public static String ofShare(Estimate share) {
    return quote(share, Numbers::percent, "");
  }

  /** A change in a share, as in 3.20 points (95% interval 1.05 to 5.35). */
  public static String inPoints(Estimate change) {
    return quote(change, value -> Numbers.fixed(100 * value, 2), " points");
  }

  private static String quote(Estimate estimate, DoubleFunction<String> shown, String unit) {
    return shown.apply(estimate.value())
        + unit
        + (Double.isNaN(estimate.low() + estimate.high())
            ? " (no interval)"
            : " (95% interval "
                + shown.apply(estimate.low())
                + " to "
                + shown.apply(estimate.high())
                + ")");
  }
}
