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
 * @param binary the table for Word, or the figure as PDF, in Base64; empty if there is none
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
    String csv,
    String binary) {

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
        "",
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
    byte[] binary;
    if (exhibit instanceof Figure figure) {
      Drawing wide = draw(figure, WIDE, simulated);
      file = wide.svg(title);
      binary = wide.pdf(title);
      // A picture scaled down to a phone would have unreadable labels, so it is laid out again.
      html =
          "<div class=\"wide\">"
              + file
              + "</div><div class=\"narrow\">"
              + draw(figure, NARROW, simulated).svg(title)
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
      binary = WordTable.of(table, title, caption.notes());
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
        csv,
        Base64.getEncoder().encodeToString(binary));
  }

  private static Drawing draw(Figure figure, double width, boolean simulated) {
    Drawing drawing = new Drawing(width);
    figure.chart().draw(drawing);
    if (simulated) {
      drawing.paragraph("Simulated data", 0, "start", Drawing.GREY);
    }
    return drawing;
  }

  /** The bytes of one of an exhibit's or a report's files, from the text that stands for it. */
  public static byte[] bytes(String path, String content) {
    return path.endsWith(".pdf") || path.endsWith(".docx")
        ? Base64.getDecoder().decode(content)
        : content.getBytes(StandardCharsets.UTF_8);
  }

  /** Its files, by their path in a study's output folder. */
  public Map<String, String> files() {
    String stem = (isFigure ? "figures/" : "tables/") + id;
    Map<String, String> files =
        new TreeMap<>(
            Map.of(
                stem + (isFigure ? ".svg" : ".tex"),
                file,
                stem + ".csv",
                csv,
                stem + (isFigure ? ".pdf" : ".docx"),
                binary));
    files.values().removeIf(String::isEmpty);
    return files;
  }
}
