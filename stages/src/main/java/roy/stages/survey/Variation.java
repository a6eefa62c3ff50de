package roy.stages.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.SamplingUnits;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.clean.SelectRows;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.estimates.Linearised;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/**
 * How the estimates of some models vary with their common sample. Each gets a list of deviations,
 * and two lists' products sum to a covariance.
 */
public final class Variation {
  /** The input with the design's columns in the whole sample, of which a model may use a part. */
  public static final String FRAME = "frame";

  private static final int MOST_JACKKNIFED = 1000;
  private static final int DRAWS = 500;

  private enum Scheme {
    LINEAR,
    REPLICATE_WEIGHTS,
    JACKKNIFE,
    BOOTSTRAP
  }

  /**
   * A model's estimates, as means over the plausible values, and their deviations from sampling and
   * between those values.
   */
  public record Spread(
      Estimates point, Map<Key, double[]> sampling, Map<Key, double[]> imputation) {
    /** Empty for an estimate that has none. */
    public double[] deviations(Key key) {
      return sampling.containsKey(key)
          ? Vectors.concat(sampling.get(key), imputation.getOrDefault(key, new double[0]))
          : new double[0];
    }
  }

  private final DeclaredDesign design;
  private final StageContext context;
  private final Table frame;
  private final SamplingUnits units;
  private final Scheme scheme;

  public Variation(DeclaredDesign design, List<Refit> models, StageContext context) {
    this.design = design;
    this.context = context;
    frame = context.input(FRAME);
    units =
        new SamplingUnits(
            design.strata().isEmpty()
                ? new Groups(new int[frame.rows()], 1)
                : groups(design.strata()),
            design.psu().isEmpty() ? Groups.singletons(frame.rows()) : groups(design.psu()));
    int[] lonely = units.lonely();
    if (lonely.length > 0) {
      throw new DataException(
          "%s only one sampling unit, which tells nothing of the variance. Merge it with a similar stratum in the sample's SQL. If the sample leaves rows out, select them with the model's where instead.",
          design.strata().isEmpty()
              ? "The sample has"
              : "The stratum "
                  + design.strata()
                  + " = "
                  + frame.text(design.strata(), lonely[0])
                  + " has");
    }
    scheme =
        !design.replicates().isEmpty()
            ? Scheme.REPLICATE_WEIGHTS
            : models.stream().allMatch(model -> model.linearised().isPresent())
                ? Scheme.LINEAR
                : units.count() <= MOST_JACKKNIFED && models.stream().allMatch(Refit::smooth)
                    ? Scheme.JACKKNIFE
                    : Scheme.BOOTSTRAP;
  }

  private Groups groups(String column) {
    return Groups.by(frame.rows(), frame.column(column)::text);
  }

  /** Refuses a declared design in which a row lacks its stratum or its unit. */
  void requireComplete() {
    for (String column : List.of(design.strata(), design.psu())) {
      if (!column.isEmpty() && frame.column(column).missingCount() > 0) {
        throw new DataException(
            "The design's column %s is missing in %s. Leave them out with keep.",
            column, Numbers.count(frame.column(column).missingCount(), "row"));
      }
    }
  }

  /** Those of the variance from sampling. */
  int degreesOfFreedom() {
    return scheme == Scheme.REPLICATE_WEIGHTS
        ? design.replicates().size() - 1
        : units.degreesOfFreedom();
  }

  /**
   * Rubin's (1987) rules: the mean variance over M values, plus 1 + 1 / M times the variance
   * between them.
   */
  public Spread of(Refit model, String prefix, Function<Estimates, List<Key>> wanted) {
    Table given = context.input(prefix + Sample.DATA);
    int[] rows =
        IntStream.range(0, given.rows())
            .map(row -> given.has(SelectRows.ROW) ? (int) given.numbers(SelectRows.ROW)[row] : row)
            .toArray();
    double[] weights =
        design.weights().isEmpty()
            ? Vectors.constant(rows.length, 1)
            : Vectors.take(ModelSample.numbers(frame, design.weights()), rows);
    int count = design.imputations();
    List<Estimates> points = new ArrayList<>();
    List<Map<Key, double[]>> within = new ArrayList<>();
    for (int m = 0; m < count; m++) {
      Table data = given.with(Column.ofNumbers(Refit.WEIGHT, weights));
      for (Map.Entry<String, List<String>> values : design.plausible().entrySet()) {
        data =
            data.with(frame.column(values.getValue().get(m)).take(rows).renamed(values.getKey()));
      }
      points.add(model.run(context, prefix, data));
      List<Key> keys = wanted.apply(points.get(0));
      within.add(
          scheme == Scheme.LINEAR
              ? linear(model.linearised().orElseThrow().influence(data), rows, keys)
              : replicated(model, prefix, data, rows, points.get(m), keys));
    }
    Spread spread = new Spread(new Estimates(), new LinkedHashMap<>(), new HashMap<>());
    for (Key key : points.get(0).keys()) {
      double[] values = points.stream().mapToDouble(point -> point.get(key).value()).toArray();
      double mean =
          Vectors.min(values) == Vectors.max(values) ? values[0] : Vectors.sum(values) / count;
      spread.point().put(key.group(), key.term(), mean);
      if (within.stream().allMatch(own -> own.containsKey(key))) {
        spread
            .sampling()
            .put(
                key,
                Vectors.scaled(
                    Vectors.concat(
                        within.stream().map(own -> own.get(key)).toArray(double[][]::new)),
                    1 / Math.sqrt(count)));
        spread
            .imputation()
            .put(
                key,
                Vectors.map(
                    values,
                    value ->
                        count == 1
                            ? 0
                            : (value - mean) * Math.sqrt((1 + 1.0 / count) / (count - 1))));
      }
    }
    return spread;
  }

  private Map<Key, double[]> linear(Linearised.Influence influence, int[] rows, List<Key> keys) {
    int[] places = IntStream.of(influence.rows()).map(row -> rows[row]).toArray();
    Map<Key, double[]> deviations = new HashMap<>();
    for (Key key : keys) {
      int j = influence.keys().indexOf(key);
      if (j >= 0) {
        deviations.put(
            key,
            units.deviations(
                Vectors.with(new double[frame.rows()], places, influence.shares().get(j))));
      }
    }
    return deviations;
  }

  private Map<Key, double[]> replicated(
      Refit model, String prefix, Table data, int[] rows, Estimates point, List<Key> keys) {
    int count =
        scheme == Scheme.BOOTSTRAP
            ? DRAWS
            : scheme == Scheme.JACKKNIFE ? units.count() : design.replicates().size();
    double[][] values = new double[keys.size()][count];
    int failures = 0;
    for (int r = 0; r < count; r++) {
      Estimates drawn = new Estimates();
      try {
        drawn =
            model.run(
                context,
                prefix,
                data.with(
                    Column.ofNumbers(Refit.WEIGHT, weights(r, data.numbers(Refit.WEIGHT), rows))));
      } catch (EstimationException | DataException e) {
        if (scheme != Scheme.BOOTSTRAP || ++failures > count / 10) {
          throw new EstimationException(
              "The model cannot be estimated on replicate %d of the design. %s",
              r + 1, String.valueOf(e.getMessage()));
        }
        context.warn(
            "Some bootstrap replicates of the design failed and are left out, so standard errors may be too small.");
      }
      for (int j = 0; j < keys.size(); j++) {
        values[j][r] = drawn.get(keys.get(j)).value();
      }
    }
    Map<Key, double[]> deviations = new HashMap<>();
    for (int j = 0; j < keys.size(); j++) {
      double[] own = values[j];
      double centre = point.get(keys.get(j)).value();
      deviations.put(
          keys.get(j),
          scheme == Scheme.BOOTSTRAP && Vectors.where(own, Double::isNaN).length <= count / 10
              ? Covariances.deviations(own)
              : Vectors.generate(
                  count,
                  r ->
                      (own[r] - centre)
                          * Math.sqrt(
                              scheme == Scheme.JACKKNIFE
                                  ? units.jackknifeScale(r)
                                  : design.scale())));
    }
    return deviations;
  }

  private double[] weights(int replicate, double[] weights, int[] rows) {
    if (scheme != Scheme.REPLICATE_WEIGHTS) {
      return Vectors.product(
          weights,
          Vectors.take(
              scheme == Scheme.JACKKNIFE
                  ? units.jackknife(replicate)
                  : units.bootstrap(RandomStream.of(context.seed(), replicate)),
              rows));
    }
    double[] own =
        Vectors.take(ModelSample.numbers(frame, design.replicates().get(replicate)), rows);
    if (IntStream.range(0, rows.length)
        .anyMatch(row -> weights[row] > 0 && Double.isNaN(own[row]))) {
      throw new DataException(
          "%s is missing in rows that have a weight.", design.replicates().get(replicate));
    }
    return own;
  }
}
