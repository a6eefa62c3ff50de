package roy.stages.audit;

import java.util.ArrayList;
import java.util.List;
import roy.reports.Cell;
import roy.stages.checks.Checks;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * What a model gave on the real data, which an audit takes as its truth. It is empty for a
 * simulated source.
 */
public record RealFit(Estimates estimates, Checks checks, List<String> warnings) {
  /** The tables of a model's stages that it is read from. */
  public static final List<String> TABLES = List.of(Estimates.TABLE, Checks.TABLE, Stage.WARNINGS);

  /**
   * Beyond this ratio of the spread to the real standard error, either way, the samples are unlike
   * the data.
   */
  private static final double UNLIKE = 2;

  private static final int MOST_WARNINGS = 3;

  /** The prefix of the numbered inputs with one of a model's {@link #TABLES}. */
  public static String inputs(String model, String table) {
    return "real:" + model + ":" + table;
  }

  static RealFit of(String model, StageContext context) {
    return new RealFit(
        Estimates.merged(context.numbered(inputs(model, Estimates.TABLE))),
        Checks.from(context.numbered(inputs(model, Checks.TABLE))),
        context.numbered(inputs(model, Stage.WARNINGS)).stream()
            .flatMap(table -> table.texts("message").stream())
            .distinct()
            .toList());
  }

  /** Reasons why a pass on these samples would say little about the real estimates. */
  List<String> doubts(List<Quantity> headlines) {
    List<String> doubts = new ArrayList<>();
    checks.failed().stream()
        .findFirst()
        .ifPresent(
            check ->
                doubts.add(
                    "In doubt: the samples come from a fit that failed its "
                        + check.kind().label()
                        + " check, as "
                        + check.inWords()
                        + "."));
    for (Quantity q : headlines) {
      double error = estimates.get(q.group(), q.term()).error();
      double ratio = q.sums().spread() / error;
      if (q.sums().count() >= Verdict.FEWEST_TO_PASS
          && error > 1e-7 * Math.abs(q.sums().mean())
          && (ratio > UNLIKE || ratio < 1 / UNLIKE)) {
        doubts.add(
            "In doubt: "
                + q.name()
                + " has a spread of "
                + Cell.format(q.sums().spread())
                + " in the samples, but a standard error of "
                + Cell.format(error)
                + " in the real data. That error is wrong, or the samples are unlike the data.");
        break;
      }
    }
    return doubts;
  }

  List<String> notes() {
    return warnings.stream()
        .limit(MOST_WARNINGS)
        .map(warning -> "On the real data it warns: " + warning)
        .toList();
  }
}
