package roy.econometrics.equilibrium;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.linalg.Cholesky;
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
   */
  public record Schooling(Economy.Taste taste, double[] errors, Series predicted) {}

  private Calibration() {}

  /** The log A at which workers have the mean hours of these cells, which are by schooling. */
  public static double tasteForWork(
      Economy economy, int sex, Prices prices, List<List<CellModel.Cell>> cells) {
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
              double[] sums =
                  plans
                      .computeIfAbsent(
                          cell.year() - cell.experience() - s * economy.setting().collegeYears(),
                          c ->
                              households.rest(sex, c, prices, 0).stream()
                                  .map(LifeCycle.Plan::fromNothing)
                                  .toList())
                      .get(s)
                      .describe(
                          cell.experience(), workers.weights(Vectors.constant(workers.types(), 1)));
              model += cell.population() * cell.working() * sums[2] / sums[1];
              data += cell.population() * cell.working() * cell.hours();
            }
          }
          return Elementary.log(model / data);
        };
    Economy.Setting setting = economy.setting();
    double eta = 1 + 1 / setting.hoursElasticity();
    // Without tuition, hours are a power of A.
    double logTaste =
        setting.curvature() * economy.referenceLogWage()
            + (setting.curvature() - eta) * Elementary.log(economy.referenceHours());
    for (int iteration = 0; iteration < 50; iteration++) {
      double miss = gap.applyAsDouble(logTaste);
      if (Math.abs(miss) < 1e-9) {
        return logTaste;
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
   * Nonlinear least squares on the cohorts that choose in years with known prices. Each cohort then
   * gets the shift that gives it its actual share.
   *
   * @param deviation NaN to estimate it
   */
  public static Schooling tasteForCollege(
      Economy economy, int sex, Prices prices, Series shares, double deviation) {
    double[][] gains = gains(economy, sex, prices, shares.first(), shares.values().length);
    int skipped = economy.first() - shares.first();
    int count = gains.length - skipped;
    if (count < 4) {
      throw new EstimationException(
          "The taste for college needs four cohorts that choose in the cells' years and are seen at %d.",
          Cohorts.SETTLED);
    }
    double[] all = Vectors.concat(Arrays.copyOfRange(gains, skipped, gains.length));
    double scale =
        Double.isNaN(deviation)
            ? Math.max(1e-12, Vectors.deviation(all, Vectors.constant(all.length, 1)))
            : deviation;
    double[] observed = Arrays.copyOfRange(shares.values(), skipped, gains.length);
    int free = Double.isNaN(deviation) ? 2 : 1;
    double firstSlope = (free == 2 ? 0.3 : 1) / scale;
    ToDoubleFunction<double[]> slope = at -> free == 2 ? at[1] / scale : firstSlope;
    Function<double[], LeastSquares.Residuals> residuals =
        at ->
            LeastSquares.differenced(
                p ->
                    Vectors.generate(
                        count,
                        c ->
                            100
                                * (share(gains[skipped + c], p[0], slope.applyAsDouble(p))
                                    - observed[c])),
                at,
                Vectors.constant(free, 1e-5));
    double[] fit =
        LeastSquares.minimize(
            residuals,
            Arrays.copyOf(
                new double[] {intercept(all, firstSlope, Vectors.sum(observed) / count), 0.3},
                free),
            "The fit of college shares");
    double found = slope.applyAsDouble(fit);
    if (!(found > 0)) {
      throw new EstimationException(
          "College shares do not rise with the gain from college, so its taste has no deviation. Set taste_sd.");
    }
    Objective.Point point = LeastSquares.objective(residuals).at(fit);
    double[] errors =
        DeltaMethod.standardErrors(
            p -> new double[] {p[0] / slope.applyAsDouble(p), 1 / slope.applyAsDouble(p)},
            fit,
            Matrices.scaled(
                Cholesky.of(point.information()).orElseThrow().inverse(),
                Math.max(1e-12, -2 * point.value() / (count - free))));
    return new Schooling(
        new Economy.Taste(
            fit[0] / found,
            1 / found,
            fading(
                Series.of(
                    shares.first(),
                    gains.length,
                    c -> intercept(gains[c - shares.first()], found, shares.at(c)) - fit[0]))),
        new double[] {errors[0], free == 2 ? errors[1] : Double.NaN},
        Series.of(economy.first(), count, c -> share(gains[c - shares.first()], fit[0], found)));
  }

  private static Series fading(Series shifts) {
    return Series.of(
        shifts.first(),
        shifts.values().length + FADING_YEARS,
        c -> shifts.at(c) * StrictMath.pow(FADING, Math.max(0, c - shifts.last())));
  }
}
