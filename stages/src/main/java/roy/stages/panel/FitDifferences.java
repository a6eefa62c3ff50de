package roy.stages.panel;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.inference.BootstrapTests;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.StaggeredAdoption;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.disclosure.People;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.InstrumentRows;
import roy.stages.linear.Periods;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;

/**
 * Both estimators. Several rows of a unit and time are averaged.
 *
 * @param balanced whether the staggered estimate leaves out units that miss a period
 */
record FitDifferences(
    String outcome,
    String id,
    String time,
    String treated,
    SurveyDesign survey,
    boolean neverTreatedOnly,
    int window,
    boolean balanced,
    UnitWeight unitWeight,
    Formula controls)
    implements SampleEstimator {
  static final String EFFECTS = "effects";
  static final String EVENTS = "event_study";
  private static final String STAGGERED = "staggered";

  /** Which of a unit's weights by period it counts with. */
  enum UnitWeight {
    MEAN,
    FIRST
  }

  @Override
  public List<String> required() {
    return Stream.of(
            Formula.parseTerm(outcome).columns(),
            List.of(id, time, treated),
            controls.regressorColumns())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Table table = sample.table();
    double[] y = Formula.parseTerm(outcome).values(table);
    double[] on = ModelSample.dummy(treated, ModelSample.numbers(table, treated));
    double[] given = sample.weights();
    Groups units = sample.groups(List.of(id));
    double[] counted = counted(table.column(time), warnings);
    int[] times = Arrays.stream(counted).distinct().sorted().mapToInt(t -> (int) t).toArray();
    Levels periods = Levels.of(Column.ofNumbers(time, counted)).require(2, 2000);
    int count = periods.names().size();
    int[][] members = units.members();
    int[] starts =
        Stream.of(members)
            .mapToInt(
                rows ->
                    IntStream.of(rows)
                        .filter(row -> on[row] == 1)
                        .map(row -> periods.codes()[row])
                        .min()
                        .orElse(count))
            .toArray();
    double[][] outcomes = new double[members.length][];
    double[] shares = new double[members.length];
    for (int unit = 0; unit < members.length; unit++) {
      double[][] sums = new double[2][count];
      for (int row : members[unit]) {
        if (on[row] == 0 && periods.codes()[row] >= starts[unit]) {
          throw new DataException(
              "The unit with %s %s is not treated in %s, though it was by then. The treatment must last once it starts.",
              id, table.text(id, row), table.text(time, row));
        }
        sums[0][periods.codes()[row]] += given[row];
        sums[1][periods.codes()[row]] += given[row] * y[row];
      }
      outcomes[unit] = Vectors.generate(count, t -> sums[1][t] / sums[0][t]);
      int[] seen = Vectors.where(sums[0], weight -> weight > 0);
      shares[unit] =
          balanced && seen.length < count
              ? 0
              : unitWeight == UnitWeight.MEAN
                  ? 1.0 / seen.length
                  : sums[0][seen[0]] / Vectors.sum(sums[0]);
    }
    if (Vectors.min(shares) == 0) {
      warnings.accept(
          Numbers.count(Vectors.where(shares, share -> share == 0).length, "unit")
              + " not seen in every period: left out of the staggered estimate.");
    }
    if (IntStream.of(starts)
        .anyMatch(start -> start > 0 && start < count && times[start] - times[start - 1] > 1)) {
      warnings.accept(
          "Nobody is seen just before some units' first treated period. Their time since the start counts from that period, though they may have started in the gap.");
    }
    long always =
        IntStream.range(0, starts.length)
            .filter(
                unit ->
                    starts[unit] == 0
                        || (starts[unit] < count && Double.isNaN(outcomes[unit][starts[unit] - 1])))
            .count();
    if (always > 0) {
      warnings.accept(
          Numbers.count((double) always, "unit")
              + " not seen in the period before the start: left out of the staggered estimate.");
    }
    Columns others =
        Design.of(
                controls.regressors().subList(1, controls.regressors().size()),
                List.of(),
                true,
                table)
            .evaluate(table);
    List<double[][]> byUnit =
        others.list().stream()
            .map(
                control ->
                    Stream.of(members)
                        .map(
                            rows -> {
                              Groups own =
                                  new Groups(
                                      IntStream.of(rows).map(row -> periods.codes()[row]).toArray(),
                                      count);
                              return Vectors.product(
                                  own.sums(Vectors.take(control, rows), Vectors.take(given, rows)),
                                  Vectors.map(
                                      own.sums(Vectors.take(given, rows)), total -> 1 / total));
                            })
                        .toArray(double[][]::new))
            .toList();
    Estimate twoWay =
        Rows.coefficient(
            LinearRegression.fit(
                LinearProblem.of(y, Columns.of(on).append(others), Vcov.CLASSICAL)
                    .sampled(given, sample.clusters(warnings))
                    .absorbing(List.of(units, periods.groups()))),
            0);
    return (weights, later) -> {
      StaggeredAdoption found =
          StaggeredAdoption.of(
              outcomes,
              starts,
              Vectors.product(units.sums(weights), shares),
              neverTreatedOnly,
              times,
              byUnit);
      Estimates rows = new Estimates().put(EFFECTS, STAGGERED, found.overall());
      found
          .byTimeSince()
          .subMap(-window, window + 1)
          .forEach((since, effect) -> rows.put(EVENTS, Integer.toString(since), effect));
      return Arrays.equals(weights, given) ? rows.put(EFFECTS, "two_way", twoWay) : rows;
    };
  }

  private double[] counted(Column column, Consumer<String> warnings) {
    return IntStream.of(
            Periods.count(column)
                .orElseGet(
                    () -> {
                      Levels levels = Levels.of(column);
                      warnings.accept(
                          "The values of "
                              + time
                              + " are taken for even steps in this order: "
                              + String.join(", ", levels.names().stream().limit(12).toList())
                              + (levels.names().size() > 12 ? ", ..." : "")
                              + ". For another, code them as numbers.");
                      return levels.codes();
                    }))
        .asDoubleStream()
        .toArray();
  }

  @Override
  public Estimates finish(Estimates point, Draws draws, Consumer<String> warnings) {
    Stream.concat(Stream.of(STAGGERED), point.terms(EVENTS).stream())
        .forEach(
            term -> {
              String group = term.equals(STAGGERED) ? EFFECTS : EVENTS;
              point.put(
                  group, term, Estimate.of(point.value(group, term), draws.error(group, term)));
            });
    List<String> before =
        point.terms(EVENTS).stream()
            .filter(since -> Integer.parseInt(since) < -1 && point.get(EVENTS, since).error() > 0)
            .toList();
    if (!before.isEmpty()) {
      double p =
          BootstrapTests.allZero(
              before.stream()
                  .mapToDouble(
                      since -> point.value(EVENTS, since) / point.get(EVENTS, since).error())
                  .toArray(),
              before.stream()
                  .map(
                      since ->
                          Vectors.map(
                              draws.values(EVENTS, since),
                              draw ->
                                  (Double.isNaN(draw) ? point.value(EVENTS, since) : draw)
                                      / point.get(EVENTS, since).error()))
                  .toArray(double[][]::new));
      point.put(InstrumentRows.TESTS, "parallel_trends_p", p);
      if (p < 0.05) {
        warnings.accept(
            "Trends were not parallel before the start (p = " + Numbers.fixed(p, 3) + ").");
      }
    }
    return point;
  }

  /**
   * The people behind each point of the event study: the treated, or those they are compared with,
   * whichever are fewer.
   */
  Estimates peopleByEventTime(Table data, People people, Estimates estimates) {
    ModelSample sample = ModelSample.of(data, required(), survey, message -> {});
    double[] times = counted(sample.table().column(time), message -> {});
    double[] on = ModelSample.numbers(sample.table(), treated);
    int[][] units = sample.groups(List.of(id)).members();
    double[] starts =
        Vectors.generate(
            units.length,
            unit ->
                IntStream.of(units[unit])
                    .filter(row -> on[row] == 1)
                    .mapToDouble(row -> times[row])
                    .min()
                    .orElse(Double.POSITIVE_INFINITY));
    Map<String, List<Set<Integer>>> sides = new HashMap<>();
    for (double start :
        DoubleStream.of(starts)
            .filter(own -> Double.isFinite(own) && own > Vectors.min(times))
            .distinct()
            .toArray()) {
      double before = DoubleStream.of(times).filter(own -> own < start).max().orElseThrow();
      for (int unit = 0; unit < units.length; unit++) {
        for (int row :
            IntStream.of(units[unit]).anyMatch(own -> times[own] == before)
                ? units[unit]
                : new int[0]) {
          if (starts[unit] == start
              || (neverTreatedOnly
                  ? Double.isInfinite(starts[unit])
                  : starts[unit] > Math.max(times[row], before))) {
            sides
                .computeIfAbsent(
                    Integer.toString((int) (times[row] - start)),
                    key -> List.of(new HashSet<>(), new HashSet<>()))
                .get(starts[unit] == start ? 1 : 0)
                .add(sample.rows()[row]);
          }
        }
      }
    }
    Estimates behind = new Estimates();
    estimates
        .terms(EVENTS)
        .forEach(
            term ->
                behind.put(
                    EVENTS,
                    term,
                    sides.getOrDefault(term, List.of()).stream()
                        .mapToInt(
                            rows -> people.in(rows.stream().mapToInt(Integer::intValue).toArray()))
                        .min()
                        .orElse(0)));
    return behind;
  }
}
