package roy.econometrics.equilibrium;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * Step 6, and the path without a policy.
 *
 * @param spending what the tax raises in each year, which policies must raise too
 * @param residuals the largest of each iteration
 */
public record Baseline(
    Economy economy, Technology technology, Prices prices, Series spending, double[] residuals) {
  /**
   * The regression of actual relative prices on simulated relative supplies.
   *
   * @param errors those of the slope, δ0 and δ1, with the supplies taken as data
   * @param slope its estimate. The technology has the nearest one that an economy can be solved
   *     with.
   * @param residuals those of the years that are used
   */
  public record Demand(
      Technology technology, double[] errors, Series supplies, double slope, double[] residuals) {}

  /**
   * What is given about demand. Its trend is straight over all the years of the data.
   *
   * @param actual the estimated prices, for the years of the data
   * @param changeYears for how long that trend lasts, if it lasts beyond them
   * @param slope NaN to estimate it
   * @param years those whose prices are seen
   */
  public record Evidence(Prices actual, int changeYears, double slope, int[] years) {
    /** An elasticity of substitution of 0.2. */
    private static final double STEEPEST = -5;

    /** With all years seen. */
    public Evidence(Prices actual, int changeYears, double slope) {
      this(
          actual,
          changeYears,
          slope,
          IntStream.rangeClosed(actual.skills().get(0).first(), actual.skills().get(0).last())
              .toArray());
    }

    private int span() {
      return years[years.length - 1] - years[0] + 1;
    }

    private double[] ratios() {
      return Vectors.generate(years.length, t -> actual.at(years[t])[1] - actual.at(years[t])[0]);
    }

    private Columns trend() {
      return Columns.of(
          Vectors.constant(years.length, 1),
          Vectors.generate(years.length, t -> years[t] - years[0]));
    }

    /**
     * Supplies follow any noise in prices, which would hide the slope. So a search starts with the
     * ratio on its trend.
     */
    public Prices smoothed() {
      double[] line =
          LinearRegression.fit(LinearProblem.of(ratios(), trend(), Vcov.CLASSICAL)).coefficients();
      Series low = actual.skills().get(0);
      return new Prices(
          List.of(
              low,
              Series.of(years[0], span(), t -> low.at(t) + line[0] + line[1] * (t - years[0]))),
          actual.logKept());
    }

    Demand fit(Flows flows, Prices prices) {
      Series supplies =
          Series.of(
              years[0],
              span(),
              t -> Elementary.log(flows.at(t, prices)[1] / flows.at(t, prices)[0]));
      double[] seen = Vectors.generate(years.length, t -> supplies.at(years[t]));
      Columns all = trend().append(Columns.of(seen));
      LinearFit free = LinearRegression.fit(LinearProblem.of(ratios(), all, Vcov.CLASSICAL));
      boolean estimated = Double.isNaN(slope);
      if (estimated && free.kept().length < 3) {
        throw new EstimationException(
            "The relative supply of graduates follows a straight trend, so its effect cannot be told from technical change. Set substitution.");
      }
      double found = estimated ? free.coefficients()[2] : slope;
      double used = estimated ? Math.max(STEEPEST, Math.min(0, found)) : slope;
      LinearFit given =
          LinearRegression.fit(
              LinearProblem.of(Vectors.plus(ratios(), -used, seen), trend(), Vcov.CLASSICAL));
      double[] errors = (estimated ? free : given).standardErrors();
      return new Demand(
          new Technology(
                  used,
                  given.coefficients()[0],
                  given.coefficients()[1],
                  years[0],
                  Math.max(changeYears, span() - 1),
                  Series.constant(0))
              .levelled(flows, prices, actual, span()),
          new double[] {estimated ? errors[2] : Double.NaN, errors[0], errors[1]},
          supplies,
          found,
          Basis.of(estimated ? all : trend()).residual(Vectors.plus(ratios(), -used, seen)));
    }
  }

  /** Supplies given prices, the technology given supplies, and new prices, until they agree. */
  public static Baseline estimate(Economy economy, Evidence evidence, int years) {
    return solve(
        economy,
        years,
        evidence.smoothed(),
        Market.TOLERANCE,
        (flows, prices) -> evidence.fit(flows, prices).technology());
  }

  /**
   * The same, with the cohorts that are seen at their actual shares, whatever prices the search
   * tries. Their tastes are then shifted to give those shares at the prices found.
   *
   * @param shares by sex
   */
  public static Baseline estimate(
      Economy economy,
      Evidence evidence,
      List<Series> shares,
      int years,
      Prices guess,
      double tolerance) {
    Economy held = economy;
    for (int sex = 0; sex < shares.size(); sex++) {
      Economy.Taste taste = economy.sexes().get(sex).taste();
      held = held.withTaste(sex, taste.with(taste.shifts(), Optional.of(shares.get(sex))));
    }
    Baseline found =
        solve(
            held,
            years,
            guess,
            tolerance,
            (flows, prices) -> evidence.fit(flows, prices).technology());
    Economy shifted = economy;
    for (int sex = 0; sex < shares.size(); sex++) {
      Economy.Taste taste = economy.sexes().get(sex).taste();
      Series own = shares.get(sex);
      double[][] gains =
          Calibration.gains(economy, sex, found.prices, own.first(), own.values().length);
      shifted =
          shifted.withTaste(
              sex,
              taste.with(
                  Series.of(
                      own.first(),
                      taste.shifts().last() - own.first() + 1,
                      c ->
                          taste.shifts().at(c)
                              + (c > own.last()
                                  ? 0
                                  : Calibration.intercept(
                                      taste.indices(c, gains[c - own.first()]), 1, own.at(c)))),
                  Optional.empty()));
    }
    return new Baseline(shifted, found.technology, found.prices, found.spending, found.residuals);
  }

  /** The same economy, if skill-biased change stops after so many years. */
  public Baseline withChangeFor(int changeYears) {
    Technology stopped =
        new Technology(
            technology.slope(),
            technology.intercept(),
            technology.trend(),
            technology.first(),
            changeYears,
            technology.level());
    return solve(
        economy, spending.values().length, prices, Market.TOLERANCE, (flows, at) -> stopped);
  }

  /**
   * The same technology, with each cohort's shift in its taste for college multiplied by a factor.
   */
  public Baseline withShifts(IntToDoubleFunction factors) {
    Economy other = economy;
    for (int sex = 0; sex < economy.sexes().size(); sex++) {
      Economy.Taste taste = economy.sexes().get(sex).taste();
      Series shifts = taste.shifts();
      other =
          other.withTaste(
              sex,
              taste.with(
                  Series.of(
                      shifts.first(),
                      shifts.values().length,
                      c -> factors.applyAsDouble(c) * shifts.at(c)),
                  Optional.empty()));
    }
    return solve(
        other, spending.values().length, prices, Market.TOLERANCE, (flows, at) -> technology);
  }

  /**
   * With a known technology, whose δ0 and level are set to give both skills a price of one at
   * first.
   */
  public static Baseline simulate(
      Economy economy, double slope, double trend, int changeYears, int years) {
    Prices ones = Prices.constant(new double[] {0, 0, economy.logKept()});
    return solve(
        economy,
        years,
        ones,
        Market.TOLERANCE,
        (flows, prices) -> {
          double[] supplies = flows.at(economy.first(), prices);
          return new Technology(
                  slope,
                  -slope * Elementary.log(supplies[1] / supplies[0]),
                  trend,
                  economy.first(),
                  changeYears,
                  Series.constant(0))
              .levelled(flows, prices, ones, 1);
        });
  }

  private static Baseline solve(
      Economy economy,
      int years,
      Prices guess,
      double tolerance,
      BiFunction<Flows, Prices, Technology> technology) {
    Market.Solution found =
        new Market(new Households(economy), Series.constant(0), tolerance)
            .transition(economy.first(), years, guess, technology);
    return new Baseline(
        economy,
        found.technology(),
        found.prices(),
        new Series(economy.first(), found.flows().revenue),
        found.residuals());
  }

  public Demand demand(Evidence evidence) {
    return evidence.fit(
        new Households(economy)
            .flows(economy.first(), evidence.actual().skills().get(0).values().length, prices),
        prices);
  }

  /** A year by which nothing changes any more. */
  int late() {
    return spending.last() + 2 * economy.setting().workingYears();
  }

  public Scenario path() {
    return new Scenario(new Households(economy), prices, economy.first(), spending.last());
  }

  /** Solved on its own, without the path. */
  public Scenario steadyState() {
    Households households = new Households(economy);
    return new Scenario(
        households,
        Prices.constant(
            new Market(households, spending).steadyState(technology, late(), prices.at(late()))),
        late(),
        late());
  }
}
