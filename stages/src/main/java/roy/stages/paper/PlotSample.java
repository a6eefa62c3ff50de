package roy.stages.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Sample;

/**
 * The points of a figure of a sample. A number that the study does not set is NaN, and bins are
 * then 0.
 *
 * @param degree of the fitted lines, of which 0 draws none
 */
public record PlotSample(
    FigurePlanner.Kind kind,
    String x,
    String y,
    String by,
    Formula controls,
    SurveyDesign survey,
    int bins,
    double binWidth,
    double cutoff,
    int degree,
    double bandwidth)
    implements Stage {
  /**
   * With the columns series, mark, x, x_end, y, low and high. A mark is a point, a bar, or a line
   * with its number.
   */
  static final String POINTS = "points";

  private static final int DEFAULT_BINS = 20;
  private static final int MOST_BINS = 1000;
  private static final int MOST_SERIES = 7;
  private static final int GRID = 200;

  List<String> columns() {
    return Stream.of(
            Formula.parseTerm(x).columns(),
            Formula.parseTerm(y).columns(),
            controls.regressorColumns(),
            by.isEmpty() ? List.<String>of() : List.of(by))
        .flatMap(List::stream)
        .toList();
  }

  boolean isHistogram() {
    return kind == FigurePlanner.Kind.DENSITY && (bins > 0 || binWidth > 0);
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    ModelSample all = ModelSample.of(context.input(Sample.DATA), columns(), survey, context::warn);
    Levels series =
        by.isEmpty()
            ? new Levels("", List.of(""), new int[all.rows().length])
            : Levels.of(all.table().column(by)).require(1, MOST_SERIES);
    double[] across = Formula.parseTerm(x).values(all.table());
    if (Vectors.min(across) == Vectors.max(across)) {
      throw new DataException("%s has only one value.", x);
    }
    Columns others =
        Design.of(controls.regressors(), List.of(), true, all.table()).evaluate(all.table());
    // Every series is shown at the mean controls of the whole sample.
    Columns centred =
        others
            .range(1, others.width())
            .map(
                column ->
                    Vectors.plus(column, -Vectors.mean(column, all.weights()), others.get(0)));
    double width =
        binWidth > 0 || !isHistogram()
            ? binWidth
            : (Vectors.max(across) - Vectors.min(across)) / bins * (1 + 1e-9);
    double origin = !Double.isNaN(cutoff) ? cutoff : binWidth > 0 ? 0 : Vectors.min(across);
    TableBuilder points =
        new TableBuilder().texts("series", "mark").numbers("x", "x_end", "y", "low", "high");
    int[][] members = series.groups().members();
    for (int k = 0; k < members.length; k++) {
      ModelSample own = all.take(members[k]);
      String name = series.names().get(k);
      double[] at = Vectors.take(across, members[k]);
      // Single precision leaves a value such as 0.3 just under its bin's edge.
      double[] keys =
          width > 0
              ? Vectors.map(
                  at,
                  value ->
                      value < origin
                          ? Math.min(-1, Math.floor((value - origin) / width + 1e-5))
                          : Math.floor((value - origin) / width + (bins > 0 ? 0 : 1e-5)))
              : kind == FigurePlanner.Kind.BINNED_SCATTER ? quantileBins(at, own.weights()) : at;
      if (kind == FigurePlanner.Kind.DENSITY && !isHistogram()) {
        density(name, at, own.weights(), points);
        continue;
      }
      double[] sorted = Arrays.stream(keys).distinct().sorted().toArray();
      if (sorted.length > MOST_BINS) {
        throw new DataException(
            "%s falls into %,d bins, and a figure has room for %,d. Set a larger bin_width.",
            x, sorted.length, MOST_BINS);
      }
      Groups binned =
          new Groups(
              Arrays.stream(keys).mapToInt(key -> Arrays.binarySearch(sorted, key)).toArray(),
              sorted.length);
      if (isHistogram()) {
        double[] heights =
            Vectors.scaled(binned.sums(own.weights()), 1 / (width * Vectors.sum(own.weights())));
        IntStream.range(0, sorted.length)
            .forEach(
                j ->
                    points.row(
                        name,
                        "bar",
                        origin + sorted[j] * width,
                        origin + (sorted[j] + 1) * width,
                        heights[j],
                        Double.NaN,
                        Double.NaN));
      } else {
        means(name, own, at, binned, centred.take(members[k]), points);
        lines(name, own, at, centred.take(members[k]), points);
      }
    }
    return Map.of(POINTS, points.build());
  }

  /** Ties stay together, and no bin crosses the cut-off. */
  private double[] quantileBins(double[] at, double[] weights) {
    int count = bins > 0 ? bins : DEFAULT_BINS;
    if (Arrays.stream(at).distinct().limit(count + 1L).count() <= count) {
      return at;
    }
    double[] edges =
        Quantiles.weighted(at, weights, Vectors.generate(count - 1, k -> (k + 1.0) / count));
    return Vectors.map(
        at,
        value ->
            Arrays.stream(edges).filter(edge -> edge < value).count()
                + (value >= cutoff ? 0.5 : 0));
  }

  private LinearFit fit(ModelSample own, Columns regressors) {
    return LinearRegression.fit(
        LinearProblem.of(Formula.parseTerm(y).values(own.table()), regressors, Vcov.HC1)
            .sampled(own.weights(), own.clusters(warning -> {})));
  }

  /**
   * The bins' dummies and the controls are fitted together (Cattaneo, Crump, Farrell and Feng
   * 2024).
   */
  private void means(
      String name,
      ModelSample own,
      double[] at,
      Groups binned,
      Columns others,
      TableBuilder points) {
    double[] totals = binned.sums(own.weights());
    double[] places = binned.sums(at, own.weights());
    double[] sums = binned.sums(Formula.parseTerm(y).values(own.table()), own.weights());
    // With a row for each bin, as in a series of yearly figures, the means are all there is.
    Optional<LinearFit> fit =
        at.length > binned.count() || others.width() > 0
            ? Optional.of(
                fit(own, ConditionalLogit.shares(binned.codes(), binned.count()).append(others)))
            : Optional.empty();
    double critical = fit.map(found -> Tails.critical95(found.testDf())).orElse(Double.NaN);
    double[] errors = fit.map(LinearFit::standardErrors).orElse(new double[binned.count()]);
    for (int j = 0; j < binned.count(); j++) {
      Estimate mean =
          Estimate.of(
              fit.isPresent() ? fit.get().coefficients()[j] : sums[j] / totals[j],
              errors[j],
              critical);
      points.row(
          name, "point", places[j] / totals[j], Double.NaN, mean.value(), mean.low(), mean.high());
    }
  }

  /** A polynomial on each side of the cut-off, fitted to the rows. */
  private void lines(
      String name, ModelSample own, double[] at, Columns others, TableBuilder points) {
    List<int[]> sides =
        Stream.of(
                Vectors.where(at, value -> !(value >= cutoff)),
                Vectors.where(at, value -> value >= cutoff))
            .toList();
    for (int side = 0; side < 2 && degree > 0; side++) {
      double[] values = Vectors.take(at, sides.get(side));
      if (Arrays.stream(values).distinct().count() > degree + 1 + others.width()) {
        double from = side == 1 ? cutoff : Vectors.min(values);
        double to = side == 0 && !Double.isNaN(cutoff) ? cutoff : Vectors.max(values);
        Function<double[], Columns> powers =
            where ->
                Columns.of(
                    where.length,
                    IntStream.rangeClosed(0, degree)
                        .mapToObj(
                            power ->
                                Vectors.map(
                                    where,
                                    value -> StrictMath.pow((value - from) / (to - from), power)))
                        .toList());
        double[] grid = Vectors.grid(from, to, degree == 1 ? 2 : 40);
        double[] fitted =
            powers
                .apply(grid)
                .times(
                    Arrays.copyOf(
                        fit(
                                own.take(sides.get(side)),
                                powers.apply(values).append(others.take(sides.get(side))))
                            .coefficients(),
                        degree + 1));
        for (int j = 0; j < grid.length; j++) {
          points.row(name, "line " + side, grid[j], Double.NaN, fitted[j], Double.NaN, Double.NaN);
        }
      }
    }
  }

  /** A Gaussian kernel, by default with Silverman's (1986) bandwidth. */
  private void density(String name, double[] at, double[] weights, TableBuilder points) {
    double[] quartiles = Quantiles.weighted(at, weights, 0.25, 0.75);
    double deviation = Vectors.deviation(at, weights);
    double h =
        bandwidth > 0
            ? bandwidth
            : 0.9
                * (quartiles[1] > quartiles[0]
                    ? Math.min(deviation, (quartiles[1] - quartiles[0]) / 1.34)
                    : deviation)
                * StrictMath.pow(at.length, -0.2);
    for (double place :
        h > 0
            ? Vectors.grid(Vectors.min(at) - 2 * h, Vectors.max(at) + 2 * h, GRID)
            : new double[0]) {
      points.row(
          name,
          "line 0",
          place,
          Double.NaN,
          Vectors.mean(
                  Vectors.map(at, value -> StandardNormal.density((value - place) / h)), weights)
              / h,
          Double.NaN,
          Double.NaN);
    }
  }
}
