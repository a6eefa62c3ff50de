package roy.econometrics.equilibrium;

import java.util.function.BiFunction;
import roy.econometrics.EstimationException;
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
   */
  public record Demand(Technology technology, double[] errors, Series supplies) {}

  /**
   * What is given about demand.
   *
   * @param actual the estimated prices, for the years of the data
   * @param slope NaN to estimate it
   */
  public record Evidence(Prices actual, int changeYears, double slope) {
    Demand fit(Flows flows, Prices prices) {
      int first = actual.skills().get(0).first();
      int years = actual.skills().get(0).values().length;
      Series supplies =
          Series.of(
              first, years, t -> Elementary.log(flows.at(t, prices)[1] / flows.at(t, prices)[0]));
      double[] ratios =
          Vectors.plus(actual.skills().get(1).values(), -1, actual.skills().get(0).values());
      Columns trend =
          Columns.of(
              Vectors.constant(years, 1), Vectors.generate(years, t -> Math.min(t, changeYears)));
      boolean free = Double.isNaN(slope);
      LinearFit fit =
          LinearRegression.fit(
              LinearProblem.of(
                  Vectors.plus(ratios, free ? 0 : -slope, supplies.values()),
                  free ? trend.append(Columns.of(supplies.values())) : trend,
                  Vcov.CLASSICAL));
      if (free && (fit.kept().length < 3 || fit.coefficients()[2] > 0)) {
        throw new EstimationException(
            "The college premium does not fall with the relative supply of graduates, so there is no elasticity of substitution. Set substitution.");
      }
      double[] errors = fit.standardErrors();
      return new Demand(
          new Technology(
                  free ? fit.coefficients()[2] : slope,
                  fit.coefficients()[0],
                  fit.coefficients()[1],
                  first,
                  changeYears,
                  Series.constant(0))
              .levelled(flows, prices, actual, years),
          new double[] {free ? errors[2] : Double.NaN, errors[0], errors[1]},
          supplies);
    }
  }

  /** Supplies given prices, the technology given supplies, and new prices, until they agree. */
  public static Baseline estimate(Economy economy, Evidence evidence, int years) {
    return solve(
        economy,
        years,
        evidence.actual(),
        (flows, prices) -> evidence.fit(flows, prices).technology());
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
      Economy economy, int years, Prices guess, BiFunction<Flows, Prices, Technology> technology) {
    Market.Solution found =
        new Market(new Households(economy), Series.constant(0))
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
