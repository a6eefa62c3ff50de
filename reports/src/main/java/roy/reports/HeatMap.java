package roy.reports;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import roy.data.Column;
import roy.data.Table;

/** Values on an evenly spaced grid, shown by depth of colour: blue above zero, red below. */
public final class HeatMap extends Chart {
  private static final int LEGEND_STEPS = 4;

  private final String xTitle;
  private final String yTitle;
  private final String valueTitle;
  private final double[] x;
  private final double[] y;
  private final double[] values;

  /** Takes the centre and the value of each cell. */
  public HeatMap(
      String xTitle, String yTitle, String valueTitle, double[] x, double[] y, double[] values) {
    this.xTitle = xTitle;
    this.yTitle = yTitle;
    this.valueTitle = valueTitle;
    this.x = x;
    this.y = y;
    this.values = values;
  }

  @Override
  void draw(Drawing drawing) {
    double dx = halfSpacing(x);
    double dy = halfSpacing(y);
    Frame frame = Frame.draw(drawing, edges(x, dx), xTitle, edges(y, dy), yTitle);
    Axis scale =
        Axis.round(DoubleStream.concat(DoubleStream.of(0), Arrays.stream(values)), LEGEND_STEPS);
    double most = Math.max(scale.high(), -scale.low());
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) > 0.005 * most) {
        drawing.box(
            frame.x(x[i] - dx),
            frame.y(y[i] - dy),
            frame.x(x[i] + dx),
            frame.y(y[i] + dy),
            colour(values[i]),
            Math.abs(values[i]) / most);
      }
    }
    drawing.paragraph(valueTitle, 0, "start", Drawing.INK);
    Legend legend = new Legend();
    for (double tick : scale.ticks()) {
      if (tick != 0) {
        legend.add(
            scale.label(tick),
            (at, mid) ->
                drawing.box(at, mid - 6, at + 20, mid + 6, colour(tick), Math.abs(tick) / most));
      }
    }
    legend.draw(drawing);
  }

  private static String colour(double value) {
    return Drawing.colour(value < 0 ? 1 : 0);
  }

  private static Axis edges(double[] centres, double half) {
    return Axis.tight(Arrays.stream(centres).flatMap(c -> DoubleStream.of(c - half, c + half)), 6);
  }

  private static double halfSpacing(double[] centres) {
    double[] distinct = Arrays.stream(centres).distinct().sorted().toArray();
    return distinct.length < 2 ? 0.5 : (distinct[1] - distinct[0]) / 2;
  }

  @Override
  Table data() {
    return Table.of(
        Column.ofNumbers("x", x), Column.ofNumbers("y", y), Column.ofNumbers("value", values));
  }
}
