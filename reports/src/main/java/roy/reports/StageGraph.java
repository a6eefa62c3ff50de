package roy.reports;

import java.util.List;

/**
 * Draws a study's stages one to a row, in running order, with an arc from each to those it feeds.
 */
final class StageGraph {
  private static final double ROW = 21;
  private static final double SPINE = 110;

  private StageGraph() {}

  static String svg(List<ReportPage.Stage> stages) {
    List<String> names = stages.stream().map(ReportPage.Stage::name).toList();
    List<String> phases = stages.stream().map(ReportPage.Stage::phase).distinct().toList();
    Drawing drawing =
        new Drawing(
            Math.max(
                350, SPINE + 16 + names.stream().mapToDouble(Drawing::widthOf).max().orElse(0)));
    for (int to = 0; to < stages.size(); to++) {
      for (String input : stages.get(to).inputs()) {
        int from = names.indexOf(input);
        double bulge = SPINE - 1.3 * SPINE * (to - from) / (to - from + 5.0);
        drawing.stroke(
            "M"
                + Drawing.point(SPINE, y(from))
                + "C"
                + Drawing.point(bulge, y(from))
                + " "
                + Drawing.point(bulge, y(to))
                + " "
                + Drawing.point(SPINE, y(to)),
            Drawing.colour(phases.indexOf(stages.get(from).phase())),
            0.6,
            "none");
      }
    }
    for (int row = 0; row < stages.size(); row++) {
      drawing.dot(SPINE, y(row), 4.5, Drawing.colour(phases.indexOf(stages.get(row).phase())));
      drawing.text(SPINE + 12, y(row) + 4, names.get(row), "start", Drawing.INK);
    }
    drawing.advance(stages.size() * ROW);
    Legend legend = new Legend();
    phases.forEach(
        phase ->
            legend.add(
                phase,
                (x, y) -> drawing.dot(x + 14, y, 4.5, Drawing.colour(phases.indexOf(phase)))));
    legend.draw(drawing);
    return drawing.svg("The stages of the study and what each reads");
  }

  private static double y(int row) {
    return (row + 0.5) * ROW;
  }
}
