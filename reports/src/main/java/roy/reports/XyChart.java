package roy.reports;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.data.TableBuilder;

/**
 * Lines, bands, densities, histograms and points over two numeric axes. Each series names its
 * colour by number, so that related series can share one. A missing value leaves a gap.
 */
public final class XyChart extends Chart {
  private enum Kind {
    LINE,
    DASHED,
    BAND,
    DENSITY,
    HISTOGRAM,
    POINTS,
    WHISKERS
  }

  /**
   * A band has its ends in {@code y} and {@code other}, and a bin in {@code x} and {@code other}.
   */
  private record Series(
      Kind kind, String name, int colour, double[] x, double[] y, double[] other) {}

  private record Shade(String name, double from, double to) {}

  private final String xTitle;
  private final String yTitle;
  private final List<Series> series = new ArrayList<>();
  private final List<Shade> shades = new ArrayList<>();
  private double[] xExtent = {};
  private final List<Double> rules = new ArrayList<>();
  private double zero = Double.NaN;

  public XyChart(String xTitle, String yTitle) {
    this.xTitle = xTitle;
    this.yTitle = yTitle;
  }

  /** Makes the horizontal axis cover at least this range. */
  public XyChart across(double from, double to) {
    xExtent = new double[] {from, to};
    return this;
  }

  public XyChart line(String name, int colour, double[] x, double[] y) {
    return add(new Series(Kind.LINE, name, colour, x, y, y));
  }

  public XyChart dashed(String name, int colour, double[] x, double[] y) {
    return add(new Series(Kind.DASHED, name, colour, x, y, y));
  }

  public XyChart band(String name, int colour, double[] x, double[] low, double[] high) {
    return add(new Series(Kind.BAND, name, colour, x, low, high));
  }

  public XyChart density(String name, int colour, double[] x, double[] y) {
    return add(new Series(Kind.DENSITY, name, colour, x, y, new double[x.length]));
  }

  public XyChart histogram(String name, int colour, double[] from, double[] to, double[] heights) {
    return add(new Series(Kind.HISTOGRAM, name, colour, from, heights, to));
  }

  public XyChart points(String name, int colour, double[] x, double[] y) {
    return add(new Series(Kind.POINTS, name, colour, x, y, y));
  }

  /** Vertical intervals, which have no entry in the legend. */
  public XyChart whiskers(String name, int colour, double[] x, double[] low, double[] high) {
    return add(new Series(Kind.WHISKERS, name, colour, x, low, high));
  }

  /** A dashed vertical line, such as a cut-off. */
  public XyChart ruleAt(double x) {
    rules.add(x);
    return this;
  }

  /** Makes the vertical axis reach zero. */
  public XyChart withZero() {
    zero = 0;
    return this;
  }

  /** Greys out a stretch of the horizontal axis. */
  public XyChart shade(String name, double from, double to) {
    if (to > from) {
      shades.add(new Shade(name, from, to));
    }
    return this;
  }

  private XyChart add(Series one) {
    if (Arrays.stream(one.y()).anyMatch(Double::isFinite)) {
      series.add(one);
    }
    return this;
  }

  @Override
  void draw(Drawing drawing) {
    DoubleStream.Builder xs = DoubleStream.builder();
    DoubleStream.Builder ys = DoubleStream.builder();
    Arrays.stream(xExtent).forEach(xs);
    rules.forEach(xs::add);
    ys.add(zero);
    for (Series one : series) {
      Arrays.stream(one.x()).forEach(xs);
      Arrays.stream(one.y()).forEach(ys);
      Arrays.stream(one.other()).forEach(one.kind() == Kind.HISTOGRAM ? xs : ys);
      ys.add(one.kind() == Kind.HISTOGRAM ? 0 : Double.NaN);
    }
    Frame frame =
        Frame.draw(
            drawing,
            Axis.round(xs.build(), drawing.width() < 500 ? 5 : 10),
            xTitle,
            Axis.round(ys.build(), 7),
            yTitle);
    Legend legend = new Legend();
    for (Shade shade : shades) {
      drawing.box(
          frame.x(shade.from()),
          frame.top(),
          frame.x(shade.to()),
          frame.bottom(),
          Drawing.GREY,
          0.14);
    }
    rules.forEach(
        x ->
            drawing.stroke(
                "M"
                    + Drawing.point(frame.x(x), frame.top())
                    + "L"
                    + Drawing.point(frame.x(x), frame.bottom()),
                Drawing.GREY,
                1,
                "6 4"));
    for (Series one : series) {
      legend.add(one.kind() == Kind.WHISKERS ? "" : one.name(), draw(one, drawing, frame));
    }
    for (Shade shade : shades) {
      legend.add(shade.name(), (x, y) -> drawing.box(x, y - 6, x + 20, y + 6, Drawing.GREY, 0.14));
    }
    legend.draw(drawing);
  }

  private static Legend.Mark draw(Series one, Drawing drawing, Frame frame) {
    String colour = Drawing.colour(one.colour());
    switch (one.kind()) {
      case LINE, DASHED -> {
        String dashes = one.kind() == Kind.DASHED ? "6 4" : "none";
        double thickness = one.kind() == Kind.DASHED ? 1.5 : 2.2;
        drawing.stroke(path(one, frame, false), colour, thickness, dashes);
        return (x, y) ->
            drawing.stroke("M" + Drawing.point(x, y) + "h20", colour, thickness, dashes);
      }
      case BAND, DENSITY -> {
        drawing.fill(path(one, frame, true), colour, 0.17);
        if (one.kind() == Kind.DENSITY) {
          drawing.stroke(path(one, frame, false), colour, 1.8, "none");
        }
        return (x, y) -> drawing.box(x, y - 6, x + 20, y + 6, colour, 0.17);
      }
      case HISTOGRAM -> {
        for (int i : present(one)) {
          drawing.box(
              frame.x(one.x()[i]) + 0.4,
              frame.y(0),
              frame.x(one.other()[i]) - 0.4,
              frame.y(one.y()[i]),
              colour,
              0.5);
        }
        return (x, y) -> drawing.box(x, y - 6, x + 20, y + 6, colour, 0.5);
      }
      case WHISKERS -> {
        for (int i : present(one)) {
          drawing.line(
              frame.x(one.x()[i]),
              frame.y(one.y()[i]),
              frame.x(one.x()[i]),
              frame.y(one.other()[i]),
              colour);
        }
        return (x, y) -> drawing.line(x + 10, y - 6, x + 10, y + 6, colour);
      }
      case POINTS -> {
        for (int i : present(one)) {
          drawing.dot(frame.x(one.x()[i]), frame.y(one.y()[i]), 3.5, colour);
        }
        return (x, y) -> drawing.dot(x + 10, y, 3.5, colour);
      }
    }
    throw new AssertionError(one.kind());
  }

  private static int[] present(Series one) {
    return IntStream.range(0, one.x().length)
        .filter(i -> Double.isFinite(one.x()[i] + one.y()[i] + one.other()[i]))
        .toArray();
  }

  /** One piece for each unbroken run of points; a closed piece returns along the other edge. */
  private static String path(Series one, Frame frame, boolean closed) {
    StringBuilder path = new StringBuilder();
    int[] present = present(one);
    int start = 0;
    for (int k = 0; k < present.length; k++) {
      int i = present[k];
      path.append(k == start ? "M" : "L")
          .append(Drawing.point(frame.x(one.x()[i]), frame.y(one.y()[i])));
      if (k + 1 == present.length || present[k + 1] > i + 1) {
        for (int back = i; closed && back >= present[start]; back--) {
          path.append("L")
              .append(Drawing.point(frame.x(one.x()[back]), frame.y(one.other()[back])));
        }
        start = k + 1;
      }
    }
    return path.toString();
  }

  @Override
  Table data() {
    TableBuilder table =
        new TableBuilder().texts("series").numbers("x", "x_end", "y", "low", "high");
    double none = Double.NaN;
    for (Series one : series) {
      for (int i : present(one)) {
        if (one.kind() == Kind.BAND || one.kind() == Kind.WHISKERS) {
          table.row(one.name(), one.x()[i], none, none, one.y()[i], one.other()[i]);
        } else {
          table.row(
              one.name(),
              one.x()[i],
              one.kind() == Kind.HISTOGRAM ? one.other()[i] : none,
              one.y()[i],
              none,
              none);
        }
      }
    }
    return table.build();
  }
}
