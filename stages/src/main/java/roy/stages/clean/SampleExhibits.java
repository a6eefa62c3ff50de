package roy.stages.clean;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.ColumnSummary;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.method.Sample;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/**
 * A sample's selection table and descriptive statistics.
 *
 * @param columns those to describe; none for all
 * @param by the column whose groups are described apart, or empty
 */
public record SampleExhibits(
    Subject subject, List<String> columns, String by, PublishedCounts published)
    implements ExhibitStage {
  private static final int MOST_COLUMNS = 60;
  private static final int MOST_GROUPS = 12;
  private static final int MOST_LEVELS = 12;

  @Override
  public void present(StageContext context, Presentation page) {
    if (context.has(CleanSample.SELECTION)) {
      Table counts = context.input(CleanSample.SELECTION);
      if (counts.rows() > 1 || isPanel(counts)) {
        page.add(selection(counts));
      }
      if (context.has(DeclaredJoin.TABLE)) {
        page.add(joins(context.input(DeclaredJoin.TABLE)));
      }
      if (context.input(CleanSample.FILLED).rows() > 0) {
        page.add(filled(Estimates.from(context.input(CleanSample.FILLED)), page));
      }
    }
    ScriptOutput.present(context, page);
    if (!context.has(Sample.DATA)) {
      return;
    }
    boolean restricted = context.has(RESTRICTED);
    Table data = context.input(Sample.DATA);
    List<String> all =
        (columns.isEmpty() ? data.names() : columns)
            .stream()
                .filter(name -> !Table.fold(name).equals(Table.fold(by)) && data.has(name))
                .toList();
    List<String> shown =
        all.subList(0, columns.isEmpty() ? Math.min(MOST_COLUMNS, all.size()) : all.size());
    Caption caption =
        Caption.of("statistics", "Descriptive statistics")
            .note(
                "Unweighted, over the rows where each column is present. A category's mean is its share.",
                shown.size() < all.size()
                    ? "Only the first "
                        + MOST_COLUMNS
                        + " of "
                        + all.size()
                        + " columns are shown; choose them with describe."
                    : "");
    page.add(
        by.isEmpty()
            ? overall(data, shown, caption, page, restricted)
            : byGroup(data, shown, caption, page));
  }

  private static TableExhibit filled(Estimates fits, Presentation page) {
    List<String> columns =
        fits.groups().stream().filter(group -> !group.endsWith(FillMissing.FIT)).toList();
    TableExhibit table =
        new TableExhibit(
            Caption.of("filled", "Regressions that predict missing values")
                .note(
                    "Least squares on those who have a value, with classical standard errors in parentheses.",
                    "Models treat the predictions as data."),
            columns.stream().map(page::label).toList());
    columns.stream()
        .map(fits::terms)
        .flatMap(List::stream)
        .distinct()
        .forEach(
            term ->
                table.row(
                    page.label(term),
                    columns.stream().map(c -> Presentation.cell(fits.get(c, term))).toList()));
    return table
        .panel("Fit")
        .row(
            "Observations",
            columns.stream().map(c -> Cell.count(fits.value(c + FillMissing.FIT, "n"))).toList())
        .row(
            "R²",
            columns.stream().map(c -> Cell.number(fits.value(c + FillMissing.FIT, "r2"))).toList())
        .row(
            "Rows filled",
            columns.stream()
                .map(c -> Cell.count(fits.value(c + FillMissing.FIT, "filled")))
                .toList());
  }

  private static TableExhibit joins(Table counts) {
    TableExhibit table =
        new TableExhibit(
            Caption.of("joins", "Joins")
                .note(
                    "The first two columns count the rows that the table is joined to, before any rule. The last counts its own rows that match none."),
            List.of("Matched", "Unmatched", "Unused"));
    for (int row = 0; row < counts.rows(); row++) {
      int at = row;
      table.row(
          counts.text("table", row) + " (" + counts.text("kind", row) + ")",
          Stream.of("matched", "unmatched", "unused")
              .map(name -> Cell.count(counts.numbers(name)[at]))
              .toList());
    }
    return table;
  }

  private static boolean isPanel(Table counts) {
    return counts.column("people").missingCount() == 0;
  }

  private TableExhibit selection(Table counts) {
    boolean panel = isPanel(counts);
    TableExhibit table =
        new TableExhibit(
            Caption.of("selection", "Sample selection")
                .note(
                    counts.rows() > 2
                        ? "Each rule applies to the rows that the rules above it leave."
                        : "",
                    published.source().isEmpty()
                        ? ""
                        : "The published counts are from " + published.source() + "."),
            Stream.concat(
                    panel
                        ? Stream.of("Rows dropped", "Rows left", "People left")
                        : Stream.of("Dropped", "Left"),
                    published.headings().stream())
                .toList());
    double[] rows = counts.numbers("rows");
    for (int k = 0; k < rows.length; k++) {
      table.row(
          counts.text("rule", k),
          Stream.concat(
                  Stream.of(
                          k == 0 ? Cell.EMPTY : Cell.count(rows[k - 1] - rows[k]),
                          Cell.count(rows[k]),
                          Cell.count(counts.numbers("people")[k]))
                      .limit(panel ? 3 : 2),
                  published.cells(k).stream())
              .toList());
    }
    return table;
  }

  private static TableExhibit overall(
      Table data, List<String> shown, Caption caption, Presentation page, boolean restricted) {
    TableExhibit table =
        new TableExhibit(
            caption.note(restricted ? "Extremes and columns of text are withheld." : ""),
            List.of("Rows", "Mean", "Std. dev.", "Min.", "Max."));
    for (String name : shown) {
      variables(data.column(name), page)
          .forEach(
              (label, column) -> {
                ColumnSummary summary = ColumnSummary.of(column);
                boolean numeric =
                    column.type() == Column.Type.NUMBER || column.type() == Column.Type.BOOLEAN;
                table.row(
                    label,
                    Cell.count(summary.present()),
                    numeric ? Cell.number(meanOf(summary)) : Cell.EMPTY,
                    numeric ? Cell.number(summary.deviation()) : Cell.EMPTY,
                    restricted ? Cell.EMPTY : extreme(column, summary.min(), numeric),
                    restricted ? Cell.EMPTY : extreme(column, summary.max(), numeric));
              });
    }
    return table;
  }

  /** That of a centred column is zero but for rounding. */
  private static double meanOf(ColumnSummary summary) {
    return Math.abs(summary.mean()) < 1e-12 * summary.deviation() ? 0 : summary.mean();
  }

  private static Cell extreme(Column column, double value, boolean numeric) {
    if (column.isText() || !numeric) {
      return column.isText()
          ? Cell.EMPTY
          : Cell.text(Column.of("", column.type(), new double[] {value}).text(0));
    }
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Cell.fixed(value, 0)
        : Cell.number(value);
  }

  private TableExhibit byGroup(Table data, List<String> shown, Caption caption, Presentation page) {
    Column grouping = data.column(by);
    List<String> levels = new ArrayList<>(Design.levels(grouping));
    if (levels.size() > MOST_GROUPS) {
      throw new DataException(
          "describe_by names \"%s\", which has %d values; a table has room for %d groups.",
          by, levels.size(), MOST_GROUPS);
    }
    if (grouping.missingCount() > 0) {
      levels.add("");
    }
    List<int[]> groups = new ArrayList<>();
    List<String> headers = new ArrayList<>();
    for (String level : levels) {
      groups.add(
          IntStream.range(0, data.rows())
              .filter(row -> grouping.text(row).equals(level))
              .toArray());
      headers.add(
          page.labels()
              .value(by, level)
              .filter(label -> !level.isEmpty())
              .orElse(by + (level.isEmpty() ? " missing" : " = " + level)));
    }
    groups.add(IntStream.range(0, data.rows()).toArray());
    headers.add("All");
    TableExhibit table =
        new TableExhibit(caption.note("Means, with standard deviations in parentheses."), headers);
    for (String name : shown) {
      variables(data.column(name), page)
          .forEach(
              (label, column) -> {
                if (column.type() == Column.Type.NUMBER || column.type() == Column.Type.BOOLEAN) {
                  table.row(
                      label,
                      groups.stream()
                          .map(rows -> ColumnSummary.of(column.take(rows)))
                          .map(s -> Cell.estimate(s.mean(), s.deviation()))
                          .toList());
                }
              });
    }
    return table
        .panel("Size")
        .row("Rows", groups.stream().map(rows -> Cell.count(rows.length)).toList());
  }

  /** The column under its label, or for text with few values, a dummy for each. */
  private static Map<String, Column> variables(Column column, Presentation page) {
    String label = page.label(column.name());
    List<String> levels = column.isText() ? Design.levels(column) : List.of();
    if (levels.isEmpty() || levels.size() > MOST_LEVELS) {
      return Map.of(label, column);
    }
    Map<String, Column> dummies = new LinkedHashMap<>();
    for (String level : levels) {
      double[] values =
          Vectors.generate(
              column.size(),
              row -> column.isMissing(row) ? Double.NaN : column.text(row).equals(level) ? 1 : 0);
      dummies.put(label + ": " + level, Column.ofNumbers(level, values));
    }
    return dummies;
  }
}
