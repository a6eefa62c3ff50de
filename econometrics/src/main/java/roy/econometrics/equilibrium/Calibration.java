package roy.econometrics.equilibrium;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.LeastSquares;
import roy.econometrics.optimize.Objective;

/** Steps 4 and 5: the tastes for work and for college, at actual prices. */
public final class Calibration {
  /** What is left of the last cohort's own taste in each later one. */
  private static final double FADING = 0.8;

  private static final int FADING_YEARS = 80;

  /**
   * The taste for college.
   *
   * @param errors those of the mean and the deviation, with cohorts taken as independent
   * @param predicted the shares without the cohorts' own shifts
   * @param slope the estimate of one over the deviation, which may be negative, and {@code
   *     slopeError} its standard error
   */
  public record Schooling(
      Economy.Taste taste, double[] errors, Series predicted, double slope, double slopeError) {}

  /**
   * Where the shares do not rise with the gain, the taste's deviation is this many of the gains'.
   */
  private static final double UNRESPONSIVE = 1e4;

  /** The most that the probit index may move with a standard deviation of the gain over cohorts. */
  private static final double STEEPEST = 3;

  private Calibration() {}

  /** The same, with all types alike in each schooling. */
  public static double tasteForWork(
      Economy economy, int sex, Prices prices, List<List<CellModel.Cell>> cells) {
    return tasteForWork(
        economy,
        sex,
        prices,
        cells,
        new Sorting(
            0,
            new double[1][economy.sexes().get(sex).groups().get(0).workers().types()],
            Series.constant(1)));
  }

  /**
   * The log A at which workers have the mean hours of these cells, which are by schooling. It
   * starts from the sex's own, if it has one.
   */
  public static double tasteForWork(
      Economy economy, int sex, Prices prices, List<List<CellModel.Cell>> cells, Sorting sorting) {
    Economy.Sex own = economy.sexes().get(sex);
    DoubleUnaryOperator gap =
        logTaste -> {
          Households households =
              new Households(economy.with(sex, own.with(logTaste, own.taste())));
          Map<Integer, List<LifeCycle.Plan>> plans = new HashMap<>();
          double model = 0;
          double data = 0;
          for (int s = 0; s < 2; s++) {
            Workers workers = own.groups().get(s).workers();
            for (CellModel.Cell cell : cells.get(s)) {
              double[] sums = new double[5];
              for (int x = cell.experience(); x < cell.experience() + cell.width(); x++) {
                int cohort = cell.year() - x - s * economy.setting().collegeYears();
                Vectors.addTo(
                    sums,
                    1,
                    plans
                        .computeIfAbsent(
                            cohort,
                            c ->
                                households.rest(sex, c, prices, 0).stream()
                                    .map(LifeCycle.Plan::fromNothing)
                                    .toList())
                        .get(s)
                        .describe(x, workers.weights(sorting.people(cohort, s))));
              }
              model += cell.weight() * cell.working() * sums[2] / sums[1];
              data += cell.weight() * cell.working() * cell.hours();
            }
          }
          return Elementary.log(model / data);
        };
    Economy.Setting setting = economy.settingOf(sex);
    double eta = 1 + 1 / setting.hoursElasticity();
    // Without tuition, hours are a power of A.
    double logTaste =
        own.logTasteForWork() < 0
            ? own.logTasteForWork()
            : setting.curvature() * economy.referenceLogWage()
                + (setting.curvature() - eta) * Elementary.log(economy.referenceHours());
    for (int iteration = 0; iteration < 50; iteration++) {
      double miss = gap.applyAsDouble(logTaste);
      if (Math.abs(miss) < 1e-6) {
        return logTaste + (eta - setting.curvature()) * miss;
      }
      logTaste += (eta - setting.curvature()) * miss;
    }
    throw new EstimationException(
        "No taste for work gives the hours of young workers. Is tuition in the units of the wage times yearly hours?");
  }

  /** By cohort and type, what college is thought to add to utility. */
  public static double[][] gains(Economy economy, int sex, Prices prices, int first, int cohorts) {
    Households households = new Households(economy);
    return IntStream.range(first, first + cohorts)
        .mapToObj(c -> households.gains(sex, households.imagined(sex, c, prices)))
        .toArray(double[][]::new);
  }

  private static double share(double[] gains, double intercept, double slope) {
    return Vectors.sum(Vectors.map(gains, gain -> StandardNormal.cdf(intercept + slope * gain)))
        / gains.length;
  }

  /** The probit's intercept at which so many go to college. */
  public static double intercept(double[] gains, double slope, double share) {
    return new BrentSolver(1e-13)
        .solve(
            500,
            intercept -> share(gains, intercept, slope) - share,
            -10 - slope * Vectors.max(gains),
            10 - slope * Vectors.min(gains));
  }

  /**
   * With types that differ in their gains alone. It refuses shares that do not rise with the gain.
   */
  public static Schooling tasteForCollege(
      Economy economy, int sex, Prices prices, Series shares, double deviation) {
    double[][] gains = gains(economy, sex, prices, shares.first(), shares.values().length);
    Schooling fit =
        tasteForCollege(
            gains,
            Leaning.none(gains[0].length),
            shares,
            Series.of(
                economy.first(), Math.max(0, shares.last() - economy.first() + 1), shares::at),
            deviation);
    if (!(fit.slope() > 0)) {
      throw new EstimationException(
          "College shares do not rise with the gain from college, so its taste has no deviation.");
    }
    return fit;
  }

  /**
   * Nonlinear least squares on the cohorts that choose in years with known prices, with their mean
   * share matched. A type's taste is what the panel's probit leaves after its gain, so that the
   * spread of the taste rests on changes in prices alone. Each cohort then gets the shift that
   * gives it its actual share.
   *
   * @param gains by cohort, from the first of the {@code shares}, and by type
   * @param observed the shares that are fitted
   * @param deviation NaN to estimate it
   */
  public static Schooling tasteForCollege(
      double[][] gains, Leaning leaning, Series shares, Series observed, double deviation) {
    int count = observed.values().length;
    if (count < 4) {
      throw new EstimationException(
          "The taste for college needs four cohorts that choose in the cells' years and are seen at %d.",
          Cohorts.SETTLED);
    }
    double[][] fitted =
        Arrays.copyOfRange(
            gains, observed.first() - shares.first(), observed.last() - shares.first() + 1);
    double[] mean = Columns.of(fitted).times(Vectors.constant(count, 1.0 / count));

    double[] all =
        Vectors.concat(
            Stream.of(fitted).map(own -> Vectors.plus(own, -1, mean)).toArray(double[][]::new));
    double scale = Math.max(1e-12, Vectors.deviation(all, Vectors.constant(all.length, 1)));
    // The parameters are the probit's intercept, and its slope in units of that scale.
    Map<Double, double[]> tastes = new HashMap<>();
    BiFunction<double[], double[], double[]> indices =
        (at, own) ->
            Vectors.map(
                Vectors.plus(
                    tastes.computeIfAbsent(
                        at[1], slope -> leaning.tastes(Vectors.scaled(mean, slope / scale))),
                    at[1] / scale,
                    own),
                index -> index + at[0]);
    UnaryOperator<double[]> predicted =
        at -> Stream.of(fitted).mapToDouble(own -> share(indices.apply(at, own), 0, 1)).toArray();
    DoubleUnaryOperator level =
        slope ->
            intercept(
                Vectors.concat(
                    Stream.of(fitted)
                        .map(own -> indices.apply(new double[] {0, slope}, own))
                        .toArray(double[][]::new)),
                1,
                Vectors.sum(observed.values()) / count);
    double[] fit = {0, scale / deviation};
    double[][] covariance = new double[2][2];
    if (Double.isNaN(deviation)) {
      Function<double[], LeastSquares.Residuals> residuals =
          at ->
              LeastSquares.differenced(
                  p -> Vectors.scaled(Vectors.plus(predicted.apply(p), -1, observed.values()), 100),
                  at,
                  Vectors.constant(2, 1e-5));
      double best =
          new BrentOptimizer(1e-7, 1e-10)
              .optimize(
                  MaxEval.unlimited(),
                  GoalType.MINIMIZE,
                  new UnivariateObjectiveFunction(
                      slope ->
                          Vectors.norm(
                              Vectors.plus(
                                  predicted.apply(new double[] {level.applyAsDouble(slope), slope}),
                                  -1,
                                  observed.values()))),
                  new SearchInterval(-STEEPEST, STEEPEST, 0.05))
              .getPoint();
      fit = new double[] {level.applyAsDouble(best), best};
      Objective.Point point = LeastSquares.objective(residuals).at(fit);
      covariance =
          Matrices.scaled(
              Cholesky.of(point.information())
                  .orElseThrow(
                      () ->
                          new EstimationException(
                              "The gain from college does not change over the cohorts. Set taste_sd."))
                  .inverse(),
              Math.max(1e-12, -2 * point.value() / (count - 2)));
    }
    double[] used = {fit[0], Math.max(fit[1], 1 / UNRESPONSIVE)};
    if (!Double.isNaN(deviation) || used[1] > fit[1]) {
      used[0] = level.applyAsDouble(used[1]);
    }
    double[] ones = Vectors.constant(mean.length, 1);
    UnaryOperator<double[]> ofTaste =
        at ->
            new double[] {
              Vectors.mean(indices.apply(at, new double[mean.length]), ones) * scale / at[1],
              scale / at[1]
            };
    double[] taste = ofTaste.apply(used);
    double[] errors =
        Double.isNaN(deviation)
            ? DeltaMethod.standardErrors(ofTaste, used, covariance)
            : Vectors.constant(2, Double.NaN);
    Series shifts =
        Series.of(
            shares.first(),
            shares.values().length,
            c -> intercept(indices.apply(used, gains[c - shares.first()]), 1, shares.at(c)));
    return new Schooling(
        new Economy.Taste(
            taste[0],
            taste[1],
            fading(shifts),
            Vectors.map(
                indices.apply(used, new double[mean.length]), index -> index - taste[0] / taste[1]),
            Optional.empty()),
        errors,
        new Series(observed.first(), predicted.apply(used)),
        fit[1] / scale,
        Double.isNaN(deviation) ? Math.sqrt(covariance[1][1]) / scale : Double.NaN);
  }

  private static Series fading(Series shifts) {
    return Series.of(
        shifts.first(),
        shifts.values().length + FADING_YEARS,
        c -> shifts.at(c) * StrictMath.pow(FADING, Math.max(0, c - shifts.last())));
  }
}
