package roy.stages.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.factor.EarningsResiduals;
import roy.econometrics.factor.YearlyShocks;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Sample;
import roy.stages.simulate.Covariates;

/**
 * Appendix B: fills in the ages at which earnings are not seen, and gives each person of the sample
 * the present value of log earnings in each period. Others in the panel inform the profiles.
 */
record ImputeEarnings(EarningsPanel panel, Schooling schooling, Valuation valuation)
    implements Stage {
  static final String PANEL = "panel";

  /** A row for each of the sample's, and a column for each period. */
  static final String VALUES = "present_values";

  /** A row for each age: every level's mean profile, and the share of the sample that is seen. */
  static final String PROFILES = "profiles";

  /**
   * A row for each of the sample's and a column for each age, with earnings in money where they are
   * seen.
   */
  static final String MONEY = "money";

  /** The name under which other stages read its estimates. */
  static final String PROCESSES = "processes";

  /** Before a period's name: the deviation of the AR(1) within it. */
  static final String WITHIN = "sd_within_";

  static final String USED_PERSISTENCE = "rho_in_money";

  /** The share of the covariance between periods that the AR(1) accounts for. */
  static final String CARRIED = "carried_share";

  /** The share of a present value that may be imputed without a warning. */
  private static final double MOST_IMPUTED = 0.25;

  static final String PROCESS = "earnings_process_";
  static final String IMPUTED = "imputed_shares";

  static String profile(int level) {
    return "profile_" + level;
  }

  static YearlyShocks shocks(Estimates estimates, String period, int level) {
    return new YearlyShocks(
        estimates.value(PROCESS + level, USED_PERSISTENCE),
        estimates.value(PROCESS + level, WITHIN + period));
  }

  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    ModelSample rows =
        ModelSample.of(
            context.input(PANEL), panel.columns(schooling), SurveyDesign.NONE, context::warn);
    Table table = rows.table();
    int[][] histories = panel.histories(rows, schooling);
    int[] levels = schooling.levelsOf(table);
    Estimates estimates = new Estimates();
    EarningsProfiles profiles =
        new EarningsProfiles(panel, rows, levels, schooling.levels().size(), estimates);
    Table sample = context.input(Sample.DATA);
    Map<String, Integer> wanted = rowsById(sample);
    double[] ages =
        Vectors.generate(
            valuation.lastAge() - valuation.firstAge() + 1, a -> valuation.firstAge() + a);
    double[][] logEarnings = new double[sample.rows()][];
    double[][] money = new double[ages.length][];
    Arrays.setAll(money, age -> Vectors.constant(sample.rows(), Double.NaN));
    List<Column> byAge = new ArrayList<>(List.of(Column.ofNumbers("age", ages)));
    for (int level = 0; level < schooling.levels().size(); level++) {
      int own = level;
      int[][] people =
          Stream.of(histories).filter(history -> levels[history[0]] == own).toArray(int[][]::new);
      double[][] residuals =
          Stream.of(people)
              .map(history -> byAge(history, table, profiles.residuals))
              .toArray(double[][]::new);
      int[] inRange =
          IntStream.range(0, people.length)
              .filter(i -> DoubleStream.of(residuals[i]).anyMatch(Double::isFinite))
              .toArray();
      EarningsResiduals process =
          new EarningsResiduals(
              IntStream.of(inRange).mapToObj(i -> residuals[i]).toArray(double[][]::new));
      describe(process, PROCESS + level, estimates);
      double[] fitted =
          profiles.predict(
              level,
              atEveryAge(table, IntStream.of(inRange).map(i -> people[i][0]).toArray(), ages));
      double[] mean = new double[ages.length];
      for (int j = 0; j < inRange.length; j++) {
        double[] profile = Arrays.copyOfRange(fitted, j * ages.length, (j + 1) * ages.length);
        Vectors.addTo(mean, 1.0 / inRange.length, profile);
        String id = table.text(panel.id(), people[inRange[j]][0]);
        Integer row = wanted.get(id);
        if (row != null) {
          checkLevel(sample, row, level);
          logEarnings[row] =
              Vectors.plus(profile, 1, process.completed(j, Covariates.stream(context.seed(), id)));
          for (int age = 0; age < ages.length; age++) {
            money[age][row] = Elementary.exp(profile[age] + residuals[inRange[j]][age]);
          }
        }
      }
      describeWithin(process, List.of(residuals), mean, PROCESS + level, estimates);
      estimates.put(PROCESS + level, CARRIED, carried(residuals, level, estimates));
      byAge.add(Column.ofNumbers(profile(level), mean));
    }
    double[] shares =
        Vectors.scaled(
            Vectors.generate(
                ages.length, age -> Vectors.where(money[age], Double::isFinite).length),
            1.0 / found(logEarnings, context));
    byAge.add(Column.ofNumbers("seen", shares));
    return Map.of(
        VALUES,
        presentValues(logEarnings, shares, estimates, context),
        PROFILES,
        Table.of(byAge),
        MONEY,
        Table.of(
            IntStream.range(0, ages.length)
                .mapToObj(age -> Column.ofNumbers(Numbers.exact(ages[age]), money[age]))
                .toList()),
        Estimates.TABLE,
        estimates.toTable());
  }

  private Map<String, Integer> rowsById(Table sample) {
    Map<String, Integer> rows = new HashMap<>();
    Column ids = sample.column(panel.id());
    for (int row = 0; row < sample.rows(); row++) {
      if (!ids.isMissing(row) && rows.put(ids.text(row), row) != null) {
        throw new DataException(
            "The model's sample needs one row for each person, but has %s %s twice.",
            panel.id(), ids.text(row));
      }
    }
    return rows;
  }

  private void checkLevel(Table sample, int row, int level) {
    double own = schooling.formula().outcome().valuesOrMissing(sample.take(new int[] {row}))[0];
    if (!Double.isNaN(own) && own != schooling.levels().get(level)) {
      throw new DataException(
          "%s %s has %s in the earnings panel, but not in the model's sample.",
          panel.id(), sample.text(panel.id(), row), schooling.label(level));
    }
  }

  private double[] byAge(int[] history, Table table, double[] residuals) {
    double[] byAge = Vectors.constant(valuation.lastAge() - valuation.firstAge() + 1, Double.NaN);
    double[] ages = table.numbers(panel.age());
    for (int row : history) {
      int place = (int) ages[row] - valuation.firstAge();
      if (place >= 0 && place < byAge.length) {
        byAge[place] = residuals[row];
      }
    }
    return byAge;
  }

  private Table atEveryAge(Table table, int[] firstRows, double[] ages) {
    int size = firstRows.length * ages.length;
    return table
        .take(IntStream.range(0, size).map(i -> firstRows[i / ages.length]).toArray())
        .with(Column.ofNumbers(panel.age(), Vectors.generate(size, i -> ages[i % ages.length])));
  }

  private static void describe(EarningsResiduals process, String group, Estimates estimates) {
    estimates
        .put(group, "rho", process.persistence())
        .put(group, "rho_corrected", process.correctedPersistence())
        .put(group, "sd_person_effect", process.effectDeviation())
        .put(group, "sd_innovation", process.innovationDeviation());
  }

  private long found(double[][] logEarnings, StageContext context) {
    long found = Stream.of(logEarnings).filter(Objects::nonNull).count();
    if (found == 0) {
      throw new DataException(
          "No %s of the model's sample is in the earnings panel at the ages of the periods.",
          panel.id());
    }
    if (found < logEarnings.length) {
      context.warn(
          "The panel has no earnings for "
              + Numbers.count((double) (logEarnings.length - found), "row")
              + " of the sample, whose present values are missing.");
    }
    return found;
  }

  /** Over all pairs of periods, among the people who are seen in both. It is NaN without a pair. */
  private double carried(double[][] residuals, int level, Estimates estimates) {
    List<Map.Entry<String, List<Integer>>> periods =
        List.copyOf(new TreeMap<>(valuation.ages()).entrySet());
    List<double[]> means =
        periods.stream()
            .map(
                period ->
                    Stream.of(residuals)
                        .map(own -> valuation.within(period.getValue(), own))
                        .mapToDouble(
                            own -> {
                              int[] seen = Vectors.where(own, Double::isFinite);
                              return Vectors.mean(
                                  Vectors.take(own, seen),
                                  Vectors.take(valuation.discounts(period.getValue()), seen));
                            })
                        .toArray())
            .toList();
    double carried = 0;
    double all = 0;
    for (int p = 0; p < periods.size(); p++) {
      for (int q = 0; q < p; q++) {
        int[] both = Vectors.where(Vectors.plus(means.get(p), 1, means.get(q)), Double::isFinite);
        List<Integer> one = periods.get(p).getValue();
        List<Integer> other = periods.get(q).getValue();
        all += Vectors.dot(Vectors.take(means.get(p), both), Vectors.take(means.get(q), both));
        carried +=
            both.length
                * shocks(estimates, periods.get(p).getKey(), level)
                    .covarianceOfMeans(
                        valuation.discounts(one),
                        shocks(estimates, periods.get(q).getKey(), level),
                        valuation.discounts(other),
                        other.get(0) - one.get(0));
      }
    }
    return carried / all;
  }

  /** A period in which nobody is seen twice takes the deviation of the whole life. */
  private void describeWithin(
      EarningsResiduals process,
      List<double[]> residuals,
      double[] profile,
      String group,
      Estimates estimates) {
    double persistence = process.stationaryPersistence();
    ToDoubleFunction<List<Integer>> deviation =
        range ->
            YearlyShocks.deviationInMoney(
                residuals.stream().map(own -> valuation.within(range, own)).toList(),
                valuation.discounts(range),
                valuation.within(range, profile),
                persistence);
    estimates.put(group, USED_PERSISTENCE, persistence);
    new TreeMap<>(valuation.ages())
        .forEach(
            (name, range) -> {
              double own = deviation.applyAsDouble(range);
              estimates.put(
                  group,
                  WITHIN + name,
                  Double.isNaN(own)
                      ? deviation.applyAsDouble(List.of(valuation.firstAge(), valuation.lastAge()))
                      : own);
            });
  }

  private Table presentValues(
      double[][] logEarnings, double[] seen, Estimates estimates, StageContext context) {
    List<Column> columns = new ArrayList<>();
    new TreeMap<>(valuation.ages())
        .forEach(
            (name, range) -> {
              double[] discounts = valuation.discounts(range);
              columns.add(
                  Column.ofNumbers(
                      name,
                      Vectors.generate(
                          logEarnings.length,
                          i ->
                              logEarnings[i] == null
                                  ? Double.NaN
                                  : Vectors.dot(discounts, valuation.within(range, logEarnings[i]))
                                      / valuation.scale())));
              double imputed = 1 - Vectors.mean(valuation.within(range, seen), discounts);
              estimates.put(IMPUTED, name, imputed);
              if (imputed > MOST_IMPUTED) {
                context.warn(
                    "Extrapolation: "
                        + Numbers.percent(imputed)
                        + " of the present value "
                        + name
                        + " is imputed. Each person's own mean fills those years, so the periods agree more, and seem less uncertain, than they are. That raises the correlation of the potential outcomes.");
              }
            });
    return Table.of(columns);
  }
}
