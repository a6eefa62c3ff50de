package roy.stages.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.TableBuilder;

/** The checks of a model or a policy, in the order in which they were made. */
public final class Checks {
  /** The name of the table in which a stage gives them. */
  public static final String TABLE = "checks";

  /** A mean of fewer people has no standard error to trust, and might give them away. */
  private static final int FEWEST_PEOPLE = 20;

  private final List<Check> all = new ArrayList<>();

  public Checks add(Check check) {
    all.add(check);
    return this;
  }

  /** Adds a check of fit, unless too few people are behind it. */
  public Checks fit(String term, String label, Check.Unit unit, Gap gap, double matters) {
    return gap.people() < FEWEST_PEOPLE
        ? this
        : add(Check.of(Check.Kind.FIT, term, label, unit, gap, matters));
  }

  public Checks fitOfShare(String term, String label, Gap gap) {
    return fit(term, label, Check.Unit.SHARE, gap, Check.SHARE_MATTERS);
  }

  public Checks fitOfMoney(String term, String label, Gap gap) {
    return fit(term, label, Check.Unit.NUMBER, gap, Check.MONEY_MATTERS * Math.abs(gap.data()));
  }

  /** Adds a placebo whose effect on a share has no simulation error. */
  public Checks placeboOfShare(String term, String label, double change) {
    return add(
        Check.placebo(
            term, label, Check.Unit.SHARE, change, Double.NaN, Check.PLACEBO_SHARE_MATTERS));
  }

  public List<Check> list() {
    return List.copyOf(all);
  }

  /** The worst first. */
  public List<Check> failed() {
    return all.stream()
        .filter(check -> !check.passed())
        .sorted(Comparator.comparingDouble(check -> -check.severity()))
        .toList();
  }

  public static Checks from(List<Table> tables) {
    Checks checks = new Checks();
    for (Table table : tables) {
      for (int row = 0; row < table.rows(); row++) {
        checks.add(
            new Check(
                Check.Kind.valueOf(table.text("kind", row)),
                table.text("scope", row),
                table.text("term", row),
                table.text("label", row),
                Check.Unit.valueOf(table.text("unit", row)),
                table.numbers("expected")[row],
                table.numbers("found")[row],
                table.numbers("std_error")[row],
                table.numbers("severity")[row]));
      }
    }
    return checks;
  }

  public Table toTable() {
    TableBuilder table =
        new TableBuilder()
            .texts("kind", "scope", "term", "label", "unit")
            .numbers("expected", "found", "std_error", "severity");
    all.forEach(
        c ->
            table.row(
                c.kind().name(),
                c.scope(),
                c.term(),
                c.label(),
                c.unit().name(),
                c.expected(),
                c.found(),
                c.error(),
                c.severity()));
    return table.build();
  }

  /** The sentence that follows a finding whose checks failed. It gives the worst of each kind. */
  public static String caution(List<Check> failed) {
    List<String> parts = new ArrayList<>();
    for (Check.Kind kind : Check.Kind.values()) {
      List<Check> own = failed.stream().filter(check -> check.kind() == kind).toList();
      if (!own.isEmpty()) {
        parts.add(
            "the "
                + kind.label()
                + " check failed, as "
                + own.get(0).inWords()
                + (own.size() == 1
                    ? ""
                    : ", with " + Numbers.count(own.size() - 1, "smaller gap") + " besides"));
      }
    }
    return parts.isEmpty() ? "" : "Do not rely on this: " + String.join("; ", parts) + ".";
  }
}
