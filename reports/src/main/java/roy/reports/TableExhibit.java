package roy.reports;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A journal-style table: labelled rows in optional panels, with standard errors below estimates.
 */
public final class TableExhibit implements Exhibit {
  /** A row; {@code panel} is the heading that it stands under, or empty. */
  record Row(String panel, boolean ruled, String label, List<Cell> cells) {}

  private final Caption caption;
  private final List<String> columns;
  private final List<Row> rows = new ArrayList<>();
  private String panel = "";
  private List<Span> spans = List.of();
  private boolean numbered;
  private Map<String, String> latex = Map.of();
  private boolean ruled;

  /** A head over some columns. An empty label leaves them without one. */
  public record Span(String label, int width) implements Serializable {}

  public TableExhibit(Caption caption, List<String> columns) {
    this.caption = caption;
    this.columns = List.copyOf(columns);
  }

  /** Puts the following rows under a heading. */
  public TableExhibit panel(String heading) {
    panel = heading;
    return this;
  }

  /** Sets the next row apart from the one above. */
  public TableExhibit rule() {
    ruled = true;
    return this;
  }

  /** Their widths sum to the number of columns. */
  public TableExhibit spanned(List<Span> heads) {
    spans = List.copyOf(heads);
    return this;
  }

  /** Puts (1), (2) and so on below the heads. */
  public TableExhibit numbered(boolean shown) {
    numbered = shown;
    return this;
  }

  /**
   * Gives the LaTeX that stands for some of its texts in the LaTeX file. Any other text is escaped.
   */
  public TableExhibit withLatex(Map<String, String> sources) {
    latex = Map.copyOf(sources);
    return this;
  }

  String latexOf(String text) {
    return latex.getOrDefault(text, Latex.text(text));
  }

  boolean hasLatex(String text) {
    return latex.containsKey(text);
  }

  /** Its rows of heads, from the top. */
  List<List<Span>> heads() {
    return Stream.of(
            spans,
            columns.stream().map(column -> new Span(column, 1)).toList(),
            IntStream.rangeClosed(1, numbered ? columns.size() : 0)
                .mapToObj(k -> new Span("(" + k + ")", 1))
                .toList())
        .filter(heads -> heads.stream().anyMatch(head -> !head.label().isEmpty()))
        .toList();
  }

  boolean hasSpans() {
    return spans.stream().anyMatch(span -> !span.label().isEmpty());
  }

  /** All that stands above a column. */
  String headOf(int column) {
    return heads().stream()
        .map(
            heads ->
                heads.stream()
                    .flatMap(head -> Collections.nCopies(head.width(), head.label()).stream())
                    .toList()
                    .get(column))
        .filter(label -> !label.isEmpty())
        .collect(Collectors.joining(" "));
  }

  public TableExhibit row(String label, Cell... cells) {
    return row(label, List.of(cells));
  }

  /** Adds a row, unless all its cells are empty. Cells left off at its end are empty. */
  public TableExhibit row(String label, List<Cell> cells) {
    if (cells.size() > columns.size()) {
      throw new IllegalArgumentException("row " + label + " has more cells than there are columns");
    }
    if (cells.stream().anyMatch(cell -> !cell.shown().isEmpty())) {
      List<Cell> padded = new ArrayList<>(cells);
      padded.addAll(Collections.nCopies(columns.size() - cells.size(), Cell.EMPTY));
      rows.add(new Row(panel, ruled, label, padded));
      ruled = false;
    }
    return this;
  }

  @Override
  public Caption caption() {
    return caption;
  }

  @Override
  public boolean isEmpty() {
    return rows.isEmpty();
  }

  List<String> columns() {
    return columns;
  }

  List<Row> rows() {
    return rows;
  }
}
