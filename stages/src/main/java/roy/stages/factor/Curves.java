package roy.stages.factor;

import java.util.List;
import java.util.stream.DoubleStream;
import roy.data.Numbers;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Vectors;
import roy.reports.XyChart;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** The points of figures, held as estimates whose terms are the horizontal coordinates. */
record Curves(Estimates points) {
  /** The table in which a stage gives them. They do not go to estimates.csv. */
  static final String TABLE = "curves";

  static final String NOTE = "Bands are 95% posterior intervals.";

  private static final String PREFIX = "curve.";
  private static final int POINTS = 71;

  static boolean isCurve(String group) {
    return group.startsWith(PREFIX);
  }

  /** Evenly spaced points, with their terms. */
  record Grid(double[] points, List<String> terms) {
    private static Grid of(double from, double to) {
      double[] points = Vectors.grid(from, to, POINTS);
      return new Grid(points, DoubleStream.of(points).mapToObj(Numbers::exact).toList());
    }

    void put(Estimates estimates, String name, double[] heights) {
      estimates.put(PREFIX + name, terms, heights);
    }
  }

  static Grid around(double centre, double deviation) {
    return Grid.of(centre - 3.5 * deviation, centre + 3.5 * deviation);
  }

  /** A grid over nearly all of some values. */
  static Grid over(double[] values) {
    double low = Quantiles.of(values, 0.005);
    double high = Quantiles.of(values, 0.995);
    return Grid.of(low - (high - low) / 8, high + (high - low) / 8);
  }

  boolean has(String name) {
    return points.has(PREFIX + name);
  }

  double[] x(String name) {
    return points.terms(PREFIX + name).stream().mapToDouble(Double::parseDouble).toArray();
  }

  double[] y(String name) {
    return points.values(PREFIX + name);
  }

  /** Adds a curve to a chart, with its posterior interval. */
  XyChart draw(XyChart chart, String name, String label, int colour) {
    List<Estimate> estimates =
        points.terms(PREFIX + name).stream().map(x -> points.get(PREFIX + name, x)).toList();
    return Presentation.withBand(chart, label, label, colour, x(name), estimates);
  }
}
