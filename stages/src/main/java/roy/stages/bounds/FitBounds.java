package roy.stages.bounds;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.inference.BootstrapTests;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.selection.Bounds;
import roy.econometrics.smoothing.Kernel;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.SampleEstimator;
import roy.stages.report.Presentation;

/**
 * The bounds under each restriction. A group of estimates is named restriction.group, and a
 * difference from the first group ends in {@link #DIFFERENCE}.
 *
 * @param endogenous whether each group's distribution is that of everyone, had they been in it
 */
record FitBounds(
    String outcome,
    String group,
    boolean endogenous,
    Conditioning conditioning,
    List<Double> quantiles,
    SurveyDesign survey)
    implements SampleEstimator {
  static final String DIFFERENCE = "_difference";
  static final String CROSSING = "crossing_p.";
  static final String CURVE = "cdf.";
  static final String SEEN = "share_seen";
  private static final String STATISTIC = "crossing.";
  private static final String DRAW = "crossing_draw.";

  /** The most order statistics that are used: for quantiles, for the test, and for the figure. */
  private static final int MOST_POINTS = 20_000;

  private static final int TESTED_POINTS = 480;
  private static final int DRAWN_POINTS = 80;

  /** Rows count by a biweight kernel round a value of a column. */
  record Window(String column, double value, double bandwidth) implements Serializable {}

  /** An instrument with more values than {@code points} is smoothed over its ranks. */
  record Conditioning(String instrument, int points, boolean increasing, List<Window> windows)
      implements Serializable {
    /** By point and row. A row's weights add up to its weight in the windows. */
    List<double[]> weights(Table table, double[] sampling) {
      double[] near = Vectors.constant(table.rows(), 1);
      for (Window window : windows) {
        near =
            Vectors.product(
                near,
                Vectors.map(
                    ModelSample.numbers(table, window.column()),
                    value -> Kernel.BIWEIGHT.at((value - window.value()) / window.bandwidth())));
      }
      if (Vectors.sum(near) == 0) {
        throw new DataException("No row is near the values of the option near.");
      }
      if (instrument.isEmpty()) {
        return List.of(near);
      }
      Levels levels = Levels.of(table.column(instrument)).require(2, Integer.MAX_VALUE);
      List<double[]> weights =
          new ArrayList<>(
              (levels.names().size() <= points ? levels.dummies() : overRanks(levels, sampling))
                  .scaleRows(near)
                  .list());
      if (!increasing) {
        Collections.reverse(weights);
      }
      return weights;
    }

    private Columns overRanks(Levels levels, double[] sampling) {
      double[] counts = levels.groups().sums(sampling);
      double[] reached = Vectors.cumulative(counts);
      double[] ranks =
          IntStream.of(levels.codes())
              .mapToDouble(
                  level -> (reached[level] - counts[level] / 2) / reached[reached.length - 1])
              .toArray();
      Columns kernels =
          Columns.of(
              ranks.length,
              IntStream.range(0, points)
                  .mapToObj(
                      k -> Vectors.map(ranks, rank -> Kernel.BIWEIGHT.at(rank * points - k - 0.5)))
                  .filter(own -> Vectors.sum(own) > 0)
                  .toList());
      return kernels.scaleRows(
          Vectors.map(kernels.times(Vectors.constant(kernels.width(), 1)), sum -> 1 / sum));
    }
  }

  private record Restriction(Bounds.Selection selection, Bounds.Instrument instrument) {
    String name() {
      String name =
          Stream.of(instrument.name(), selection.name())
              .filter(part -> !part.equals("NONE"))
              .collect(Collectors.joining("_and_"))
              .toLowerCase(Locale.ROOT);
      return name.isEmpty() ? "worst_case" : name;
    }
  }

  @Override
  public List<String> required() {
    return Stream.concat(
            Stream.of(group, conditioning.instrument()),
            conditioning.windows().stream().map(Window::column))
        .filter(name -> !name.isEmpty())
        .toList();
  }

  @Override
  public List<String> optional() {
    return Formula.parseTerm(outcome).columns();
  }

  private List<Restriction> restrictions() {
    return Stream.of(Bounds.Instrument.values())
        .filter(use -> use == Bounds.Instrument.NONE || !conditioning.instrument().isEmpty())
        .flatMap(
            use ->
                Stream.of(
                        Bounds.Selection.NONE, Bounds.Selection.MEDIAN, Bounds.Selection.DOMINANCE)
                    .filter(rule -> !endogenous || rule == Bounds.Selection.NONE)
                    .map(rule -> new Restriction(rule, use)))
        .toList();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Table table = sample.table();
    double[] y = Formula.parseTerm(outcome).valuesOrMissing(table);
    double[] seen = Vectors.take(y, Vectors.where(y, value -> !Double.isNaN(value)));
    double[] values = Arrays.stream(seen).distinct().sorted().toArray();
    if (values.length < 2) {
      throw new DataException("%s needs at least two different values.", outcome);
    }
    double[] grid =
        Vectors.concat(
            new double[] {Double.NEGATIVE_INFINITY},
            Vectors.take(values, spaced(values.length, MOST_POINTS)));
    int[] places =
        Arrays.stream(y)
            .mapToInt(
                value -> {
                  int found = Arrays.binarySearch(grid, value);
                  return Double.isNaN(value) ? -1 : found < 0 ? -found - 1 : found;
                })
            .toArray();
    int[] tested = spaced(grid.length, TESTED_POINTS);
    int[] drawn =
        IntStream.of(spaced(grid.length - 1, DRAWN_POINTS)).map(point -> point + 1).toArray();
    if (!conditioning.instrument().isEmpty() && table.column(conditioning.instrument()).isText()) {
      warnings.accept(
          "The monotone bounds take "
              + conditioning.instrument()
              + " in this order: "
              + String.join(", ", Design.levels(table.column(conditioning.instrument())))
              + ". For another, code it as numbers.");
    }
    Levels groups =
        group.isEmpty()
            ? new Levels("", List.of("all"), new int[y.length])
            : Levels.of(table.column(group)).require(2, 12);
    Columns byPoint = Columns.of(y.length, conditioning.weights(table, sample.weights()));
    Function<double[], List<Bounds>> estimate =
        weights ->
            groups.dummies().list().stream()
                .map(
                    member ->
                        Bounds.empirical(
                            IntStream.range(0, y.length)
                                .map(row -> member[row] == 1 ? places[row] : -1)
                                .toArray(),
                            grid.length,
                            byPoint
                                .scaleRows(endogenous ? weights : Vectors.product(weights, member))
                                .list()))
                .toList();
    List<Bounds> actual = estimate.apply(sample.weights());
    // Slack inequalities count for less in the bootstrap (Andrews and Soares 2010).
    double slack = 1 / Math.sqrt(Elementary.log(y.length));
    return (weights, later) -> {
      List<Bounds> all = estimate.apply(weights);
      boolean whole = Arrays.equals(weights, sample.weights());
      Estimates rows = new Estimates();
      for (int g = 0; g < all.size(); g++) {
        String name = groups.names().get(g);
        rows.put(SEEN, name, all.get(g).pooled().chances()[0]);
        for (Restriction rule : restrictions()) {
          Bounds.Band band = all.get(g).band(rule.selection(), rule.instrument());
          putQuantiles(
              rows,
              rule.name() + "." + name,
              g == 0 ? "" : rule.name() + "." + groups.names().get(0),
              grid,
              band);
          for (int point :
              whole && rule.selection() == Bounds.Selection.NONE ? drawn : new int[0]) {
            rows.put(
                    CURVE + name + ".lower." + rule.name(),
                    Numbers.significant(grid[point], 8),
                    band.lower()[point])
                .put(
                    CURVE + name + ".upper." + rule.name(),
                    Numbers.significant(grid[point], 8),
                    band.upper()[point]);
          }
          if (rule.instrument() != Bounds.Instrument.NONE) {
            double[][] excesses =
                all.get(g).at(tested).excesses(rule.selection(), rule.instrument());
            double[][] recentred =
                Stream.of(actual.get(g).at(tested).excesses(rule.selection(), rule.instrument()))
                    .map(pair -> Vectors.map(pair, excess -> excess - slack * Math.min(0, excess)))
                    .toArray(double[][]::new);
            rows.put(STATISTIC + name, rule.name(), Bounds.crossing(excesses))
                .put(
                    DRAW + name,
                    rule.name(),
                    Bounds.crossing(Matrices.plus(excesses, -1, recentred)));
          }
        }
      }
      return rows;
    };
  }

  /** At most so many evenly spaced places, of which the last is the end. */
  private static int[] spaced(int length, int most) {
    int count = Math.min(length, most);
    return IntStream.rangeClosed(1, count)
        .map(k -> (int) ((long) k * length / count) - 1)
        .toArray();
  }

  /** Equations 39 to 41. A bound that does not exist is missing. */
  private void putQuantiles(
      Estimates rows, String name, String base, double[] grid, Bounds.Band band) {
    for (double q : quantiles) {
      String at = "_" + Numbers.exact(q);
      rows.put(name, "lower" + at, Bounds.orderStatistic(grid, band.upper(), q))
          .put(name, "upper" + at, Bounds.orderStatistic(grid, band.lower(), q));
      if (!base.isEmpty()) {
        rows.put(
                name + DIFFERENCE,
                "lower" + at,
                rows.value(name, "lower" + at) - rows.value(base, "upper" + at))
            .put(
                name + DIFFERENCE,
                "upper" + at,
                rows.value(name, "upper" + at) - rows.value(base, "lower" + at));
      }
    }
  }

  @Override
  public Estimates finish(Estimates point, Draws draws, Consumer<String> warnings) {
    Estimates rows = new Estimates();
    point
        .putAll(draws.applyTo(point))
        .forEach(
            (name, term, estimate) -> {
              if (name.startsWith(STATISTIC)) {
                String who = name.substring(STATISTIC.length());
                double p =
                    BootstrapTests.shareAtLeast(estimate.value(), draws.values(DRAW + who, term));
                rows.put(CROSSING + who, term, p);
                if (p < 0.05) {
                  warnings.accept(
                      "The bounds cross under "
                          + Presentation.words(term)
                          + (group.isEmpty() ? "" : " where " + group + " is " + who)
                          + " (p = "
                          + Numbers.fixed(p, 3)
                          + "), so that restriction is false.");
                }
              } else if (!name.startsWith(DRAW)) {
                rows.put(
                    name,
                    term,
                    term.startsWith("lower_") || term.startsWith("upper_")
                        ? withInterval(point, name, term.substring("lower".length()), estimate)
                        : estimate);
              }
            });
    return rows;
  }

  /** Both bounds get the interval that covers the quantile itself. */
  private static Estimate withInterval(Estimates rows, String name, String at, Estimate own) {
    return own.asBound(rows.get(name, "lower" + at), rows.get(name, "upper" + at));
  }
}
