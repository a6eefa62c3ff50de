package roy.reports;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Csv;
import roy.data.Numbers;

/** Writes a table as HTML, as booktabs LaTeX and as CSV. */
final class TableFormats {
  private TableFormats() {}

  private static final Pattern POWER = Pattern.compile("e([-+]?)0*(\\d+)");

  /** In LaTeX a longer head is broken over lines. */
  private static final int LONGEST_HEAD = 14;

  /** A row as a template shows it; {@code heading} is set on the first row of a panel. */
  private record Line(
      String heading, boolean ruled, String label, List<Entry> entries, boolean hasErrors) {}

  /**
   * A cell. Its error is empty, or without its closing parenthesis, which hangs as the stars do.
   */
  private record Entry(String value, int stars, String error) {}

  /** A head, with its first column counted from the labels' as 1. */
  private record Head(List<String> lines, int first, int width, boolean underlined) {}

  static String html(TableExhibit table) {
    return Templates.render("table.ftlh", plain(table));
  }

  /** What the templates for HTML and for Word show. */
  static Map<String, Object> plain(TableExhibit table) {
    return model(
        table,
        text -> text,
        List::of,
        number ->
            POWER
                .matcher(number)
                .replaceAll(
                    power ->
                        "×10"
                            + (power.group(1).equals("-") ? "⁻" : "")
                            + power
                                .group(2)
                                .chars()
                                .mapToObj(digit -> String.valueOf("⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(digit - '0')))
                                .collect(Collectors.joining()))
                .replace('-', '−'));
  }

  static String latex(TableExhibit table, String id, String title, List<String> notes) {
    Map<String, Object> model =
        model(
            table,
            table::latexOf,
            head ->
                table.hasLatex(head)
                    ? List.of(table.latexOf(head))
                    : wrapped(head).stream().map(Latex::text).toList(),
            number ->
                Latex.number(POWER.matcher(number).replaceAll(""))
                    + POWER
                        .matcher(number)
                        .results()
                        .map(
                            power ->
                                "$\\times 10^{"
                                    + power.group(1).replace("+", "")
                                    + power.group(2)
                                    + "}$")
                        .collect(Collectors.joining()));
    model.putAll(
        Map.of(
            "id",
            id,
            "title",
            table.latexOf(title),
            "notes",
            notes.stream().map(table::latexOf).toList()));
    return Templates.render("table.tex.ftl", model);
  }

  private static List<String> wrapped(String head) {
    List<String> lines = new ArrayList<>();
    for (String word : head.split(" ", -1)) {
      int last = lines.size() - 1;
      if (last >= 0 && lines.get(last).length() + word.length() < LONGEST_HEAD) {
        lines.set(last, lines.get(last) + " " + word);
      } else {
        lines.add(word);
      }
    }
    return lines;
  }

  private static Map<String, Object> model(
      TableExhibit table,
      UnaryOperator<String> text,
      Function<String, List<String>> broken,
      UnaryOperator<String> number) {
    List<List<Head>> heads = new ArrayList<>();
    for (List<TableExhibit.Span> spans : table.heads()) {
      List<Head> row = new ArrayList<>();
      int first = 2;
      for (TableExhibit.Span span : spans) {
        row.add(
            new Head(
                span.label().length() <= span.width() * LONGEST_HEAD
                    ? List.of(text.apply(span.label()))
                    : broken.apply(span.label()),
                first,
                span.width(),
                heads.isEmpty() && table.hasSpans() && !span.label().isEmpty()));
        first += span.width();
      }
      heads.add(row);
    }
    List<Line> lines = new ArrayList<>();
    String panel = "";
    for (TableExhibit.Row row : table.rows()) {
      boolean opens = !row.panel().equals(panel);
      lines.add(
          new Line(
              opens ? text.apply(row.panel()) : "",
              (opens || row.ruled()) && !lines.isEmpty(),
              text.apply(row.label()),
              row.cells().stream()
                  .map(
                      cell ->
                          new Entry(
                              (cell.isNumber() ? number : text).apply(cell.shown()),
                              cell.stars(),
                              cell.shownError().isEmpty()
                                  ? ""
                                  : "(" + number.apply(cell.errorDigits())))
                  .toList(),
              row.cells().stream().anyMatch(cell -> !cell.shownError().isEmpty())));
      panel = row.panel();
    }
    return new HashMap<>(
        Map.of(
            "width",
            table.columns().size(),
            "heads",
            heads,
            "lines",
            lines,
            "stars",
            table.rows().stream()
                .flatMap(row -> row.cells().stream())
                .mapToInt(Cell::stars)
                .max()
                .orElse(0)));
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
      header.add(Csv.text(table.headOf(j)));
      if (withErrors.get(j)) {
        header.add(Csv.text(table.headOf(j) + " (std. error)"));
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
