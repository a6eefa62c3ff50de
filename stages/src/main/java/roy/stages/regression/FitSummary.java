package roy.stages.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.distribution.Tails;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.StageContext;
import roy.stages.disclosure.People;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.estimates.Linearised;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.Rows;
import roy.stages.method.Sample;

/**
 * Means and standard deviations of some columns, in the cells that others form, with the
 * differences between cells.
 */
record FitSummary(List<String> columns, List<String> groups, SurveyDesign survey, Vcov vcov)
    implements Linearised {
  private static final int MOST_CELLS = 48;

  /** An estimate with each row's share in its error. */
  private record Measured(Key key, Estimate estimate, double[] shares) {}

  /** The rows that have their groups, and each cell's values. Cells are in ascending order. */
  private record Cells(ModelSample sample, List<List<String>> values, int[] codes) {
    String suffix(int cell) {
      return values.get(cell).stream()
          .map(value -> "_" + value.replace('.', '_'))
          .collect(Collectors.joining());
    }
  }

  private Cells cells(Table data, Consumer<String> warnings) {
    ModelSample sample = ModelSample.of(data, groups, survey, warnings);
    List<Levels> levels = groups.stream().map(sample.table()::column).map(Levels::of).toList();
    IntFunction<int[]> place = row -> levels.stream().mapToInt(own -> own.codes()[row]).toArray();
    NavigableSet<int[]> seen = new TreeSet<>(Arrays::compare);
    IntStream.range(0, sample.rows().length).mapToObj(place).forEach(seen::add);
    if (seen.size() > MOST_CELLS) {
      throw new DataException(
          "groups form %,d cells, and there is room for %d.", seen.size(), MOST_CELLS);
    }
    int[][] sorted = seen.toArray(int[][]::new);
    return new Cells(
        sample,
        Stream.of(sorted)
            .map(
                own ->
                    IntStream.range(0, own.length)
                        .mapToObj(k -> levels.get(k).names().get(own[k]))
                        .toList())
            .toList(),
        IntStream.range(0, sample.rows().length)
            .map(row -> Arrays.binarySearch(sorted, place.apply(row), Arrays::compare))
            .toArray());
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Cells cells = cells(context.input(Sample.DATA), context::warn);
    List<Groups> clusters = cells.sample().clusters(context::warn);
    Estimates rows = new Estimates();
    for (String column : columns) {
      List<Measured> own = measure(cells, column, rows);
      own.forEach(measured -> rows.put(measured.key().group(), column, measured.estimate()));
      List<Measured> varying =
          own.stream()
              .filter(
                  measured ->
                      measured.estimate().error() > 0 && Vectors.norm(measured.shares()) > 0)
              .toList();
      int count = cells.codes().length;
      double[][] related =
          Covariances.correlations(
              Sandwich.meat(
                  Columns.of(count, varying.stream().map(Measured::shares).toList()),
                  Vectors.constant(count, 1),
                  clusters));
      rows.covariances()
          .add(
              varying.stream().map(Measured::key).toList(),
              Matrices.sandwich(
                  Matrices.diagonal(
                      varying.stream()
                          .mapToDouble(measured -> measured.estimate().error())
                          .toArray()),
                  related));
    }
    return rows.put(FitRegression.FIT, "n", cells.codes().length).tables();
  }

  @Override
  public Influence influence(Table data) {
    Cells cells = cells(data, warning -> {});
    List<Measured> all =
        columns.stream()
            .flatMap(column -> measure(cells, column, new Estimates()).stream())
            .toList();
    return new Influence(
        cells.sample().rows(),
        all.stream().map(Measured::key).toList(),
        Columns.of(cells.codes().length, all.stream().map(Measured::shares).toList()));
  }

  /**
   * Each column uses the rows in which it is present. Counts and tests go straight into {@code
   * rows}.
   */
  private List<Measured> measure(Cells cells, String column, Estimates rows) {
    double[] y = Formula.parseTerm(Rows.quoted(column)).valuesOrMissing(cells.sample().table());
    int[] present = Vectors.where(y, value -> !Double.isNaN(value));
    if (present.length == 0) {
      throw new DataException("%s is missing in every row.", column);
    }
    List<Measured> measured =
        new ArrayList<>(moments(cells.sample(), present, y, column, "", rows));
    Map<Integer, double[]> shares = new TreeMap<>();
    for (int cell = 0; cell < cells.values().size() && !groups.isEmpty(); cell++) {
      int own = cell;
      int[] members = IntStream.of(present).filter(row -> cells.codes()[row] == own).toArray();
      if (members.length > 0) {
        measured.addAll(moments(cells.sample(), members, y, column, cells.suffix(cell), rows));
        shares.put(cell, measured.get(measured.size() - 2).shares());
      }
    }
    if (shares.size() > 1 && present.length > shares.size()) {
      measured.addAll(differences(cells, present, y, column, shares, rows));
    }
    return measured;
  }

  /** A standard deviation divides by n − 1, or by the sum of the weights if there are any. */
  private List<Measured> moments(
      ModelSample sample,
      int[] members,
      double[] all,
      String column,
      String suffix,
      Estimates rows) {
    ModelSample own = sample.take(members);
    double[] y = Vectors.take(all, members);
    double[] weights = own.weights();
    int n = y.length;
    double mean = Vectors.min(y) == Vectors.max(y) ? y[0] : Vectors.mean(y, weights);
    double deviation = Vectors.min(y) == Vectors.max(y) ? 0 : Vectors.deviation(y, weights);
    double total = Vectors.sum(weights);
    double[] ofMean = Vectors.generate(n, i -> weights[i] * (y[i] - mean) / total);
    double[] ofDeviation =
        Vectors.generate(
            n,
            i ->
                deviation == 0
                    ? 0
                    : weights[i]
                        * ((y[i] - mean) * (y[i] - mean) - deviation * deviation)
                        / (2 * deviation * total));
    List<Groups> clusters =
        survey.cluster().stream().map(name -> own.groups(List.of(name))).toList();
    int df = (clusters.isEmpty() ? n : Sandwich.fewest(clusters)) - 1;
    ToDoubleFunction<double[]> error =
        shares ->
            Math.sqrt(
                Sandwich.meat(Columns.of(shares), Vectors.constant(n, 1), clusters)[0][0]
                    * (clusters.isEmpty() ? n / (n - 1.0) : 1));
    double reported = survey.weights().isEmpty() ? deviation * Math.sqrt(n / (n - 1.0)) : deviation;
    rows.put("rows" + suffix, column, n);
    return List.of(
        new Measured(
            new Key("mean" + suffix, column),
            df < 1
                ? Estimate.of(mean)
                : Estimate.of(
                    mean,
                    vcov == Vcov.CLASSICAL && clusters.isEmpty()
                        ? deviation / Math.sqrt(df)
                        : error.applyAsDouble(ofMean),
                    Tails.critical95(df)),
            Vectors.with(new double[all.length], members, ofMean)),
        new Measured(
            new Key("sd" + suffix, column),
            df < 1
                ? Estimate.of(reported)
                : Estimate.of(reported, error.applyAsDouble(ofDeviation), Tails.critical95(df)),
            Vectors.with(new double[all.length], members, ofDeviation)));
  }

  /**
   * Each value of the last column less its lowest, within the cells of the others, from the
   * regression on all cells' dummies.
   */
  private List<Measured> differences(
      Cells cells,
      int[] present,
      double[] y,
      String column,
      Map<Integer, double[]> shares,
      Estimates rows) {
    List<Integer> seen = List.copyOf(shares.keySet());
    ModelSample own = cells.sample().take(present);
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(
                    Vectors.take(y, present),
                    ConditionalLogit.shares(
                        IntStream.of(present)
                            .map(row -> seen.indexOf(cells.codes()[row]))
                            .toArray(),
                        seen.size()),
                    vcov)
                .sampled(own.weights(), own.clusters(warning -> {})));
    double[][] unit = Matrices.identity(seen.size());
    int last = groups.size() - 1;
    boolean two = cells.values().stream().map(values -> values.get(last)).distinct().count() == 2;
    Map<String, double[]> contrasts = new LinkedHashMap<>();
    for (int cell : seen) {
      int base =
          IntStream.range(0, cells.values().size())
              .filter(
                  other ->
                      cells
                          .values()
                          .get(other)
                          .subList(0, last)
                          .equals(cells.values().get(cell).subList(0, last)))
              .findFirst()
              .orElseThrow();
      if (base != cell && seen.contains(base)) {
        String suffix = cells.suffix(cell);
        contrasts.put(
            "difference"
                + (two
                    ? suffix.substring(
                        0, suffix.length() - cells.values().get(cell).get(last).length() - 1)
                    : suffix),
            Vectors.plus(unit[seen.indexOf(cell)], -1, unit[seen.indexOf(base)]));
      }
    }
    if (groups.size() == 2 && two && contrasts.size() == 2 && cells.values().size() == 4) {
      List<double[]> both = List.copyOf(contrasts.values());
      contrasts.put("difference_in_differences", Vectors.plus(both.get(1), -1, both.get(0)));
    }
    double[][] gaps =
        IntStream.range(1, seen.size())
            .mapToObj(k -> Vectors.plus(unit[k], -1, unit[0]))
            .toArray(double[][]::new);
    if (survey.declared().isEmpty()) {
      rows.put(
          "equal_means_p",
          column,
          Tails.f(
              WaldTest.of(
                          Matrices.times(gaps, fit.coefficients()),
                          Matrices.sandwich(gaps, fit.covariance()),
                          IntStream.range(0, gaps.length).toArray())
                      .statistic()
                  / gaps.length,
              gaps.length,
              fit.testDf()));
    }
    Columns means = Columns.of(y.length, List.copyOf(shares.values()));
    return contrasts.entrySet().stream()
        .map(
            contrast ->
                new Measured(
                    new Key(contrast.getKey(), column),
                    Estimate.of(
                        Vectors.dot(contrast.getValue(), fit.coefficients()),
                        Math.sqrt(
                            Math.max(
                                0,
                                Vectors.dot(
                                    contrast.getValue(),
                                    Matrices.times(fit.covariance(), contrast.getValue())))),
                        Tails.critical95(fit.testDf())),
                    means.times(contrast.getValue())))
        .toList();
  }

  /**
   * One small cell withholds a column in all, since the others and the total would give it back.
   * Columns that differ in a few rows count as those rows.
   */
  Estimates people(Table data, People people, Estimates estimates) {
    Cells cells = cells(data, warning -> {});
    int[] rows = cells.sample().rows();
    List<int[]> members =
        Stream.of(new Groups(cells.codes(), cells.values().size()).members())
            .map(own -> IntStream.of(own).map(k -> rows[k]).toArray())
            .toList();
    Map<String, Integer> fewest = new HashMap<>();
    for (String name : columns) {
      Column column = data.column(name);
      fewest.put(
          name,
          IntStream.concat(
                  members.stream().mapToInt(own -> people.behindMean(column, own)),
                  columns.subList(0, columns.indexOf(name)).stream()
                      .mapToInt(other -> people.differing(data.column(other), column))
                      .filter(count -> count > 0))
              .min()
              .orElse(0));
    }
    Estimates counts = new Estimates();
    estimates.keys().stream()
        .filter(key -> !key.group().equals(FitRegression.FIT))
        .forEach(key -> counts.put(key.group(), key.term(), fewest.getOrDefault(key.term(), 0)));
    return counts;
  }
}
