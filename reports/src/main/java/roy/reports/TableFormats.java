package roy.reports;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.data.Csv;
import roy.data.Numbers;

/** Writes a table as HTML, as booktabs LaTeX and as CSV. */
final class TableFormats {
  private TableFormats() {}

  /** A row as a template shows it; {@code heading} is set on the first row of a panel. */
  private record Line(
      String heading,
      boolean ruled,
      String label,
      List<String> values,
      List<String> errors,
      boolean hasErrors) {}

  static String html(TableExhibit table) {
    List<Line> lines = lines(table, text -> text, number -> number.replace('-', '−'));
    return Templates.render("table.ftlh", Map.of("columns", table.columns(), "lines", lines));
  }

  static String latex(TableExhibit table, String id, String title, List<String> notes) {
    return Templates.render(
        "table.tex.ftl",
        Map.of(
            "id", id,
            "title", Latex.text(title),
            "columns", table.columns().stream().map(Latex::text).toList(),
            "lines", lines(table, Latex::text, Latex::number),
            "notes", notes.stream().map(Latex::text).toList()));
  }

  private static List<Line> lines(
      TableExhibit table, UnaryOperator<String> text, UnaryOperator<String> number) {
    List<Line> lines = new ArrayList<>();
    String panel = "";
    for (TableExhibit.Row row : table.rows()) {
      boolean opens = !row.panel().equals(panel);
      lines.add(
          new Line(
              opens ? text.apply(row.panel()) : "",
              opens && !lines.isEmpty(),
              text.apply(row.label()),
              row.cells().stream()
                  .map(cell -> (cell.isNumber() ? number : text).apply(cell.shown()))
                  .toList(),
              row.cells().stream().map(cell -> number.apply(cell.shownError())).toList(),
              row.cells().stream().anyMatch(cell -> !cell.shownError().isEmpty())));
      panel = row.panel();
    }
    return lines;
  }

  static String csv(TableExhibit table, boolean simulated) {
    List<Boolean> withErrors =
        IntStream.range(0, table.columns().size())
            .mapToObj(
                j ->
                    table.rows().stream()
                        .anyMatch(row -> !row.cells().get(j).shownError().isEmpty()))
            .toList();
    StringJoiner header = new StringJoiner(",", "panel,row,", simulated ? ",data\n" : "\n");
    for (int j = 0; j < withErrors.size(); j++) {
      header.add(Csv.text(table.columns().get(j)));
      if (withErrors.get(j)) {
        header.add(Csv.text(table.columns().get(j) + " (std. error)"));
      }
    }
    StringBuilder csv = new StringBuilder(header.toString());
    for (TableExhibit.Row row : table.rows()) {
      StringJoiner line = new StringJoiner(",", "", simulated ? ",simulated\n" : "\n");
      line.add(Csv.text(row.panel())).add(Csv.text(row.label()));
      for (int j = 0; j < withErrors.size(); j++) {
        Cell cell = row.cells().get(j);
        line.add(cell.isNumber() ? Numbers.exact(cell.value()) : Csv.text(cell.shown()));
        if (withErrors.get(j)) {
          line.add(Numbers.exact(cell.error()));
        }
      }
      csv.append(line);
    }
    return csv.toString();
  }
}
