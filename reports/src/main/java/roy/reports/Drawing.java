package roy.reports;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roy.data.Numbers;

/** An SVG picture under construction. It grows downwards to hold whatever is drawn. */
final class Drawing {
  static final double FONT = 13;
  static final double LINE_HEIGHT = 17;
  static final String INK = "#1f2933";
  static final String FAINT = "#e3e7eb";
  static final String GREY = "#6b7682";

  /** Okabe and Ito's colours, which people with any colour vision can tell apart. */
  private static final List<String> PALETTE =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  /** An SVG element. */
  record Shape(String tag, Map<String, String> attributes, String text) {}

  private final double width;
  private final List<Shape> shapes = new ArrayList<>();
  private double cursor;

  Drawing(double width) {
    this.width = width;
  }

  static String colour(int series) {
    return PALETTE.get(series % PALETTE.size());
  }

  /** A generous estimate, since no font is at hand to measure. */
  static double widthOf(String text) {
    return 0.54 * FONT * text.length();
  }

  /** Breaks a text into lines no wider than given. */
  static List<String> wrap(String text, double room) {
    int most = Math.max(4, (int) (room / widthOf("x")));
    List<String> lines = new ArrayList<>();
    String rest = text.strip();
    while (rest.length() > most) {
      int space = rest.lastIndexOf(' ', most);
      int cut = space > 0 ? space : rest.offsetByCodePoints(0, rest.codePointCount(0, most - 1));
      lines.add(rest.substring(0, cut));
      rest = rest.substring(cut).strip();
    }
    lines.add(rest);
    return lines;
  }

  double width() {
    return width;
  }

  /** The height used so far. */
  double cursor() {
    return cursor;
  }

  void advance(double height) {
    cursor += height;
  }

  /** Writes wrapped text at the cursor, and moves the cursor below it. */
  void paragraph(String text, double x, String anchor, String colour) {
    double room = anchor.equals("middle") ? 2 * Math.min(x, width - x) : width - x;
    for (String line : wrap(text, room)) {
      advance(LINE_HEIGHT);
      text(x, cursor - 5, line, anchor, colour);
    }
  }

  void text(double x, double baseline, String text, String anchor, String colour) {
    add("text", text, "x", x, "y", baseline, "text-anchor", anchor, "fill", colour);
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    add("line", "", "x1", x1, "y1", y1, "x2", x2, "y2", y2, "stroke", colour);
  }

  void box(double x1, double y1, double x2, double y2, String colour, double opacity) {
    add(
        "rect",
        "",
        "x",
        Math.min(x1, x2),
        "y",
        Math.min(y1, y2),
        "width",
        Math.abs(x2 - x1),
        "height",
        Math.abs(y2 - y1),
        "fill",
        colour,
        "fill-opacity",
        opacity);
  }

  void dot(double x, double y, double radius, String colour) {
    add("circle", "", "cx", x, "cy", y, "r", radius, "fill", colour);
  }

  void stroke(String path, String colour, double thickness, String dashes) {
    add(
        "path",
        "",
        "d",
        path,
        "fill",
        "none",
        "stroke",
        colour,
        "stroke-width",
        thickness,
        "stroke-dasharray",
        dashes,
        "stroke-linejoin",
        "round");
  }

  void fill(String path, String colour, double opacity) {
    add("path", "", "d", path, "fill", colour, "fill-opacity", opacity);
  }

  static String point(double x, double y) {
    return Numbers.fixed(x, 1) + "," + Numbers.fixed(y, 1);
  }

  private void add(String tag, String text, Object... pairs) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      attributes.put(
          (String) pairs[i],
          pairs[i + 1] instanceof Double number
              ? Numbers.significant(number, 4)
              : (String) pairs[i + 1]);
    }
    shapes.add(new Shape(tag, attributes, text));
  }

  byte[] pdf(String title) {
    return PdfDrawing.of(title, (int) width, (int) cursor + 4, shapes);
  }

  String svg(String title) {
    return Templates.render(
        "drawing.ftlx",
        Map.of("title", title, "width", (int) width, "height", (int) cursor + 4, "shapes", shapes));
  }
}
