package roy.reports;

import java.util.LinkedHashMap;
import java.util.Map;

/** A legend that flows over as many lines as it needs. */
final class Legend {
  /** Draws the mark of an entry, 20 wide, from its left edge and its middle height. */
  @FunctionalInterface
  interface Mark {
    void draw(double x, double y);
  }

  private static final double MARK = 26;

  private final Map<String, Mark> entries = new LinkedHashMap<>();

  /** An entry without a name, or with one that is there already, is passed over. */
  void add(String name, Mark mark) {
    if (!name.isEmpty()) {
      entries.putIfAbsent(name, mark);
    }
  }

  void draw(Drawing drawing) {
    drawing.advance(entries.isEmpty() ? 0 : 6);
    double x = drawing.width();
    for (Map.Entry<String, Mark> entry : entries.entrySet()) {
      double needed = MARK + Drawing.widthOf(entry.getKey());
      if (x + needed > drawing.width()) {
        x = 0;
      } else {
        drawing.advance(-Drawing.LINE_HEIGHT);
      }
      entry.getValue().draw(x, drawing.cursor() + 8);
      drawing.paragraph(entry.getKey(), x + MARK, "start", Drawing.INK);
      x += needed + 14;
    }
  }
}
