package roy.reports;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.data.TableBuilder;

/**
 * Estimates in ascending order with their intervals, above marks for the choices behind each
 * (Simonsohn, Simmons and Nelson 2020).
 */
public final class SpecificationChart extends Chart {
  private record Point(String name, double value, double low, double high, List<String> choices) {}

  private final String title;
  private final List<Point> points = new ArrayList<>();

  public SpecificationChart(String title) {
    this.title = title;
  }

  public SpecificationChart add(
      String name, double value, double low, double high, List<String> choices) {
    points.add(new Point(name, value, low, high, List.copyOf(choices)));
    return this;
  }

  private List<Point> sorted() {
    return points.stream().sorted(Comparator.comparingDouble(Point::value)).toList();
  }

  @Override
  void draw(Drawing drawing) {
    List<String> choices =
        points.stream()
            .flatMap(point -> point.choices().stream())
            .distinct()
            .filter(choice -> !points.stream().allMatch(point -> point.choices().contains(choice)))
            .toList();
    double room =
        Math.min(
            0.36 * drawing.width(),
            Math.max(50, choices.stream().mapToDouble(Drawing::widthOf).max().orElse(0) + 1));
    Axis axis =
        Axis.round(
            points.stream()
                .flatMapToDouble(
                    point -> DoubleStream.of(0, point.value(), point.low(), point.high())),
            6);
    drawing.paragraph(title, 0, "start", Drawing.INK);
    double top = drawing.cursor() + 12;
    double bottom = top + 200;
    double right = drawing.width() - 4;
    double step = (right - room - 8) / Math.max(1, points.size());
    double radius = Math.max(1, Math.min(3.5, step / 2.5));
    for (double tick : axis.ticks()) {
      double y = axis.place(tick, bottom, top);
      drawing.line(room + 8, y, right, y, tick == 0 ? Drawing.GREY : Drawing.FAINT);
      drawing.text(room, y + 4, axis.label(tick), "end", Drawing.GREY);
    }
    List<Point> sorted = sorted();
    IntToDoubleFunction x = k -> room + 8 + (k + 0.5) * step;
    for (int k = 0; k < sorted.size(); k++) {
      Point point = sorted.get(k);
      if (Double.isFinite(point.low() + point.high())) {
        drawing.line(
            x.applyAsDouble(k),
            axis.place(point.low(), bottom, top),
            x.applyAsDouble(k),
            axis.place(point.high(), bottom, top),
            Drawing.colour(0));
      }
      drawing.dot(
          x.applyAsDouble(k), axis.place(point.value(), bottom, top), radius, Drawing.colour(0));
    }
    drawing.advance(bottom + 14 - drawing.cursor());
    for (String choice : choices) {
      double y = drawing.cursor() + 8;
      drawing.line(room + 8, y, right, y, Drawing.FAINT);
      IntStream.range(0, sorted.size())
          .filter(k -> sorted.get(k).choices().contains(choice))
          .forEach(k -> drawing.dot(x.applyAsDouble(k), y, radius, Drawing.INK));
      for (String line : Drawing.wrap(choice, room)) {
        drawing.advance(Drawing.LINE_HEIGHT);
        drawing.text(room, drawing.cursor() - 5, line, "end", Drawing.INK);
      }
    }
  }

  @Override
  Table data() {
    TableBuilder table =
        new TableBuilder().texts("model", "choices").numbers("value", "low", "high");
    sorted()
        .forEach(
            point ->
                table.row(
                    point.name(),
                    String.join("; ", point.choices()),
                    point.value(),
                    point.low(),
                    point.high()));
    return table.build();
  }
}
