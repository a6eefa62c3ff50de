package roy.reports;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import roy.data.Column;
import roy.data.Csv;
import roy.data.Table;

/**
 * An exhibit in all its formats.
 *
 * @param id the stem of its files
 * @param html the table, or the figure at two widths, without its caption
 * @param file the table as LaTeX, or the figure as SVG
 */
public record Rendered(
    String id,
    boolean isFigure,
    boolean simulated,
    String title,
    String counterpart,
    List<String> notes,
    List<String> stages,
    String html,
    String file,
    String csv) {

  private static final double WIDE = 680;
  private static final double NARROW = 350;

  /**
   * Renders an exhibit.
   *
   * @param prefix makes its id unique within the study
   * @param simulated whether it rests on simulated data, which every format then says
   */
  public static Rendered of(Exhibit exhibit, String prefix, boolean simulated) {
    return of(exhibit, prefix, simulated, "");
  }

  /**
   * A picture that another program drew, as SVG. In a page it is an image, so nothing in it runs.
   */
  public static Rendered ofPicture(Caption caption, String svg, String prefix, boolean simulated) {
    String html =
        "<img style=\"max-width:100%\" alt=\"Figure\" src=\"data:image/svg+xml;base64,"
            + Base64.getEncoder().encodeToString(svg.getBytes(StandardCharsets.UTF_8))
            + "\">";
    return new Rendered(
        prefix + "-" + caption.id(),
        true,
        simulated,
        caption.title(),
        caption.counterpart(),
        caption.notes(),
        caption.stages(),
        html,
        svg,
        "");
  }

  /** With one more note, unless that is empty. */
  public static Rendered of(Exhibit exhibit, String prefix, boolean simulated, String note) {
    Caption caption = exhibit.caption().note(note);
    String id = prefix + "-" + caption.id();
    String title = caption.title() + (simulated ? " (simulated data)" : "");
    String html;
    String file;
    String csv;
    if (exhibit instanceof Figure figure) {
      file = svg(figure, title, WIDE, simulated);
      // A picture scaled down to a phone would have unreadable labels, so it is laid out again.
      html =
          "<div class=\"wide\">"
              + file
              + "</div><div class=\"narrow\">"
              + svg(figure, title, NARROW, simulated)
              + "</div>";
      Table data = figure.chart().data();
      csv =
          Csv.write(
              simulated
                  ? data.with(
                      Column.ofTexts(
                          "data",
                          Collections.nCopies(data.rows(), "simulated").toArray(String[]::new)))
                  : data);
    } else {
      TableExhibit table = (TableExhibit) exhibit;
      html = TableFormats.html(table);
      file = TableFormats.latex(table, id, title, caption.notes());
      csv = TableFormats.csv(table, simulated);
    }
    return new Rendered(
        id,
        exhibit instanceof Figure,
        simulated,
        caption.title(),
        caption.counterpart(),
        caption.notes(),
        caption.stages(),
        html,
        file,
        csv);
  }

  private static String svg(Figure figure, String title, double width, boolean simulated) {
    Drawing drawing = new Drawing(width);
    figure.chart().draw(drawing);
    if (simulated) {
      drawing.paragraph("Simulated data", 0, "start", Drawing.GREY);
    }
    return drawing.svg(title);
  }

  /** Its files, by their path in a study's output folder. */
  public Map<String, String> files() {
    String stem = (isFigure ? "figures/" : "tables/") + id;
    Map<String, String> files =
        new TreeMap<>(Map.of(stem + (isFigure ? ".svg" : ".tex"), file, stem + ".csv", csv));
    files.values().removeIf(String::isEmpty);
    return files;
  }
}
