package roy.reports;

/** The plotting area of a chart with two numeric axes, which maps values to the page. */
record Frame(Axis xAxis, Axis yAxis, double left, double right, double top, double bottom) {
  /** Draws the axes and their titles at the cursor, and moves it below them. */
  static Frame draw(Drawing drawing, Axis x, String xTitle, Axis y, String yTitle) {
    drawing.paragraph(yTitle, 0, "start", Drawing.INK);
    double left =
        12 + y.ticks().stream().mapToDouble(tick -> Drawing.widthOf(y.label(tick))).max().orElse(0);
    double top = drawing.cursor() + 12;
    Frame frame =
        new Frame(
            x, y, left, drawing.width() - 18, top, top + Math.max(220, 0.44 * drawing.width()));
    for (double tick : y.ticks()) {
      drawing.line(
          left,
          frame.y(tick),
          frame.right,
          frame.y(tick),
          tick == 0 ? Drawing.GREY : Drawing.FAINT);
      drawing.text(left - 6, frame.y(tick) + 4, y.label(tick), "end", Drawing.GREY);
    }
    drawing.line(left, frame.bottom, frame.right, frame.bottom, Drawing.GREY);
    for (double tick : x.ticks()) {
      drawing.line(frame.x(tick), frame.bottom, frame.x(tick), frame.bottom + 5, Drawing.GREY);
      drawing.text(frame.x(tick), frame.bottom + 19, x.label(tick), "middle", Drawing.GREY);
    }
    drawing.advance(frame.bottom + 26 - drawing.cursor());
    drawing.paragraph(xTitle, (left + frame.right) / 2, "middle", Drawing.INK);
    return frame;
  }

  double x(double value) {
    return xAxis.place(value, left, right);
  }

  double y(double value) {
    return yAxis.place(value, bottom, top);
  }
}
