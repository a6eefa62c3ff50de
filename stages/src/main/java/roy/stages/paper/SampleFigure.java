package roy.stages.paper;

import java.util.List;
import java.util.stream.Collectors;
import roy.data.Numbers;
import roy.data.Table;
import roy.reports.Figure;
import roy.reports.XyChart;
import roy.stages.contract.StageContext;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** Draws the points of a {@link PlotSample}. */
record SampleFigure(
    Subject subject, Heading heading, PlotSample plot, boolean intervals, String across, String up)
    implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    Table points = context.input(PlotSample.POINTS);
    boolean density = plot.kind() == FigurePlanner.Kind.DENSITY;
    XyChart chart =
        new XyChart(
            across.isEmpty() ? page.label(plot.x()) : across,
            !up.isEmpty() ? up : density ? "Density" : page.label(plot.y()));
    List<String> series = points.texts("series").stream().distinct().toList();
    for (int colour = 0; colour < series.size(); colour++) {
      String level = series.get(colour);
      String name = level.isEmpty() ? "" : page.level(plot.by(), level);
      for (String mark : points.texts("mark").stream().distinct().toList()) {
        Table own =
            points.filter(
                row ->
                    points.text("series", row).equals(level)
                        && points.text("mark", row).equals(mark));
        draw(chart, name, colour, mark, own);
      }
    }
    if (!Double.isNaN(plot.cutoff())) {
      chart.ruleAt(plot.cutoff());
    }
    page.add(
        new Figure(
            heading.caption(
                "figure",
                List.of(
                    method(page),
                    intervals
                        ? "Intervals are 95%"
                            + (plot.survey().cluster().isEmpty()
                                ? "."
                                : ", clustered by "
                                    + String.join(" and ", plot.survey().cluster())
                                    + ".")
                        : "",
                    plot.survey().weightsNote())),
            chart));
  }

  private void draw(XyChart chart, String name, int colour, String mark, Table own) {
    double[] x = own.numbers("x");
    double[] y = own.numbers("y");
    if (mark.equals("bar")) {
      chart.histogram(name, colour, x, own.numbers("x_end"), y);
    } else if (plot.kind() == FigurePlanner.Kind.DENSITY) {
      chart.density(name, colour, x, y);
    } else if (mark.equals("point") && plot.kind() == FigurePlanner.Kind.BINNED_SCATTER) {
      (intervals ? chart.whiskers(name, colour, x, own.numbers("low"), own.numbers("high")) : chart)
          .points(name, colour, x, y);
    } else {
      chart.line(name, colour, x, y);
      if (intervals) {
        chart.band(name, colour, x, own.numbers("low"), own.numbers("high"));
      }
    }
  }

  private String method(Presentation page) {
    if (plot.kind() == FigurePlanner.Kind.DENSITY) {
      return plot.isHistogram()
          ? "The bars of a group have an area of one."
          : "Densities have a Gaussian kernel.";
    }
    String controls =
        plot.controls().regressorColumns().stream()
            .map(page::phrase)
            .collect(Collectors.joining(", "));
    return (plot.binWidth() > 0
            ? "Means in bins of width " + Numbers.exact(plot.binWidth())
            : plot.kind() == FigurePlanner.Kind.LINE
                ? "Means at each value"
                : "Means in bins that hold about equal shares")
        + (controls.isEmpty() ? "." : ", with these held at their means: " + controls + ".")
        + (plot.degree() > 0 ? " Lines are fitted to the rows by least squares." : "");
  }
}
