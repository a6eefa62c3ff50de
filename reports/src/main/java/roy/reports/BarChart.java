package roy.reports;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import roy.data.Table;
import roy.data.TableBuilder;

/** Horizontal bars by category and series, each with an optional interval. */
public final class BarChart extends Chart {
  private record Bar(
      String category, String series, double start, double value, double low, double high) {}

  private static final double THICKNESS = 13;

  private final String valueTitle;
  private final List<Bar> bars = new ArrayList<>();
  private boolean dots;

  public BarChart(String valueTitle) {
    this.valueTitle = valueTitle;
  }

  /** Adds a bar, unless its value is missing. The interval's ends may be NaN. */
  public BarChart bar(String category, String series, double value, double low, double high) {
    if (Double.isFinite(value)) {
      bars.add(new Bar(category, series, 0, value, low, high));
    }
    return this;
  }

  /** Draws a dot in place of each bar, as a plot of coefficients does. */
  public BarChart asDots() {
    dots = true;
    return this;
  }

  /** Adds a bar that runs between two values. */
  public BarChart range(String category, String series, double from, double to) {
    bars.add(new Bar(category, series, from, to, Double.NaN, Double.NaN));
    return this;
  }

  @Override
  void draw(Drawing drawing) {
    List<String> series = bars.stream().map(Bar::series).distinct().toList();
    List<String> categories = bars.stream().map(Bar::category).distinct().toList();
    double room =
        Math.min(
            0.36 * drawing.width(),
            categories.stream().mapToDouble(Drawing::widthOf).max().orElse(0) + 1);
    Axis axis =
        Axis.round(
            bars.stream()
                .flatMapToDouble(bar -> DoubleStream.of(0, bar.value(), bar.low(), bar.high())),
            drawing.width() < 500 ? 3 : 7);
    double left = room + 14;
    double right = drawing.width() - 18;
    DoubleUnaryOperator x = value -> axis.place(value, left, right);
    for (String category : categories) {
      List<Bar> own = bars.stream().filter(bar -> bar.category().equals(category)).toList();
      List<String> lines = Drawing.wrap(category, room);
      double height =
          Math.max(own.size() * (THICKNESS + 2), lines.size() * Drawing.LINE_HEIGHT) + 10;
      double top = drawing.cursor();
      for (double tick : axis.ticks()) {
        drawing.line(
            x.applyAsDouble(tick),
            top,
            x.applyAsDouble(tick),
            top + height,
            tick == 0 ? Drawing.GREY : Drawing.FAINT);
      }
      for (int k = 0; k < lines.size(); k++) {
        drawing.text(
            room,
            top + height / 2 + (k + 0.5 - lines.size() / 2.0) * Drawing.LINE_HEIGHT + 4,
            lines.get(k),
            "end",
            Drawing.INK);
      }
      for (int k = 0; k < own.size(); k++) {
        Bar bar = own.get(k);
        double y = top + height / 2 + (k + 0.5 - own.size() / 2.0) * (THICKNESS + 2);
        String colour = Drawing.colour(series.indexOf(bar.series()));
        if (dots) {
          drawing.dot(x.applyAsDouble(bar.value()), y, 4, colour);
        } else {
          drawing.box(
              x.applyAsDouble(bar.start()),
              y - THICKNESS / 2,
              x.applyAsDouble(bar.value()),
              y + THICKNESS / 2,
              colour,
              0.7);
        }
        if (Double.isFinite(bar.low() + bar.high())) {
          drawing.line(
              x.applyAsDouble(bar.low()),
              y,
              x.applyAsDouble(bar.high()),
              y,
              dots ? colour : Drawing.INK);
        }
      }
      drawing.advance(height);
    }
    for (double tick : axis.ticks()) {
      drawing.text(
          x.applyAsDouble(tick), drawing.cursor() + 16, axis.label(tick), "middle", Drawing.GREY);
    }
    drawing.advance(24);
    drawing.paragraph(valueTitle, (left + right) / 2, "middle", Drawing.INK);
    Legend legend = new Legend();
    for (String name : series) {
      legend.add(
          name,
          (at, y) ->
              drawing.box(at, y - 6, at + 20, y + 6, Drawing.colour(series.indexOf(name)), 0.7));
    }
    legend.draw(drawing);
  }

  @Override
  Table data() {
    TableBuilder table =
        new TableBuilder().texts("category", "series").numbers("start", "value", "low", "high");
    bars.forEach(
        bar ->
            table.row(
                bar.category(), bar.series(), bar.start(), bar.value(), bar.low(), bar.high()));
    return table.build();
  }
}
