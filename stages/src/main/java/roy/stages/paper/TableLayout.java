package roy.stages.paper;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.reports.TableExhibit;
import roy.stages.linear.FitRegression;

/**
 * Where the cells of a table come from.
 *
 * @param down the dimension of a grid that runs down the side
 * @param heads one for each column, or none for the automatic ones
 * @param stars the p-values under which an estimate gets one more
 * @param decimals negative to choose them for each column
 * @param fit the statistics of the last rows
 * @param indicators whether rows say which columns have each set of controls and of fixed effects
 * @param latex the LaTeX that stands for some of its texts
 */
public record TableLayout(
    List<Panel> panels,
    ModelFacts.Dimension down,
    List<String> heads,
    List<TableExhibit.Span> spans,
    boolean numbers,
    List<Double> stars,
    int decimals,
    List<String> fit,
    boolean indicators,
    Map<String, String> latex)
    implements Serializable {
  /** What a row shows of an estimate. */
  public enum Show {
    ESTIMATE,
    VALUE,
    P_VALUE,
    INTERVAL
  }

  /** Rows under a heading, which may be empty. */
  public record Panel(String title, List<Source> columns, List<Row> rows) implements Serializable {}

  /**
   * The models that may fill a column, and a group and a term that it has in all its rows, if any.
   */
  public record Source(List<ModelFacts> models, String group, String term)
      implements Serializable {}

  /**
   * A row. What is empty is left to the column, or to the default.
   *
   * @param terms of these, each column shows the first that it has; none for all the terms of the
   *     group, or those of interest
   * @param sources one for each column, if it has its own
   * @param text one for each column, if it is a row of text
   */
  public record Row(
      String label,
      String panel,
      String group,
      List<String> terms,
      List<Source> sources,
      ModelFacts.Coordinates place,
      Show show,
      int decimals,
      List<String> text)
      implements Serializable {
    static final Row DEFAULT =
        new Row(
            "",
            "",
            "",
            List.of(),
            List.of(),
            ModelFacts.Coordinates.NONE,
            Show.ESTIMATE,
            -1,
            List.of());
    static final Row FIT =
        new Row(
            "",
            "",
            FitRegression.FIT,
            List.of(),
            List.of(),
            ModelFacts.Coordinates.NONE,
            Show.VALUE,
            -1,
            List.of());
  }

  public List<ModelFacts> models() {
    return panels.stream()
        .flatMap(
            panel ->
                Stream.concat(
                    panel.columns().stream(),
                    panel.rows().stream().flatMap(row -> row.sources().stream())))
        .flatMap(source -> source.models().stream())
        .distinct()
        .toList();
  }
}
