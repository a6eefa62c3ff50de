package roy.reports;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A journal-style table: labelled rows in optional panels, with standard errors below estimates.
 */
public final class TableExhibit implements Exhibit {
  /** A row; {@code panel} is the heading that it stands under, or empty. */
  record Row(String panel, String label, List<Cell> cells) {}

  private final Caption caption;
  private final List<String> columns;
  private final List<Row> rows = new ArrayList<>();
  private String panel = "";

  public TableExhibit(Caption caption, List<String> columns) {
    this.caption = caption;
    this.columns = List.copyOf(columns);
  }

  /** Puts the following rows under a heading. */
  public TableExhibit panel(String heading) {
    panel = heading;
    return this;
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
      rows.add(new Row(panel, label, padded));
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
