package roy.econometrics.equilibrium;

import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * Step 7: a reform in general equilibrium, at the prices of the baseline, and as a small trial
 * would see it.
 */
public final class PolicyEffects {
  /** A path, the steady state that it should end in, and the largest residual of each iteration. */
  public record Result(Scenario path, Scenario steadyState, double[] residuals) {}

  private final Baseline baseline;
  private final Reform reform;
  private final Households households;

  public PolicyEffects(Baseline baseline, Reform reform) {
    this.baseline = baseline;
    this.reform = reform;
    households =
        new Households(
            baseline.economy(), reform, baseline.prices(), new Households(baseline.economy()));
  }

  private Result result(Prices prices, Prices lasting, double[] residuals) {
    return new Result(
        new Scenario(households, prices, reform.start(), baseline.spending().last()),
        new Scenario(households, lasting, baseline.late(), baseline.late()),
        residuals);
  }

  /** Prices stay those of the baseline, and nobody pays for the reform. */
  public Result unfunded() {
    Series kept = Series.constant(Elementary.log(1 - reform.taxRate()));
    return partial(kept, kept.at(0));
  }

  /** Prices stay those of the baseline, and taxes are those of general equilibrium. */
  public Result partial() {
    return reform.balanced()
        ? partial(general().path().prices().logKept(), lastingPrices()[2])
        : unfunded();
  }

  /**
   * The same, given the logarithm of one less that tax rate, on the path and in the steady state.
   */
  public Result partial(Series logKept, double lasting) {
    return result(
        new Prices(baseline.prices().skills(), logKept),
        new Prices(baseline.steadyState().prices().skills(), Series.constant(lasting)),
        new double[0]);
  }

  /** That of general equilibrium, without the path to it. */
  public Scenario steadyState() {
    return new Scenario(
        households, Prices.constant(lastingPrices()), baseline.late(), baseline.late());
  }

  public Result general() {
    Series spending =
        new Series(
            baseline.spending().first(),
            Vectors.scaled(baseline.spending().values(), 1 + reform.spending()));
    Market.Solution found =
        new Market(households, spending)
            .transition(
                reform.start(),
                spending.last() - reform.start() + 1,
                baseline.prices(),
                (flows, prices) -> baseline.technology());
    return result(found.prices(), Prices.constant(lastingPrices()), found.residuals());
  }

  private double[] lastingPrices() {
    int late = baseline.late();
    Prices before = baseline.steadyState().prices();
    double revenue =
        new Market(new Households(baseline.economy()), baseline.spending())
            .stationary(late, before)[2];
    return new Market(households, Series.constant(revenue * (1 + reform.spending())))
        .steadyState(baseline.technology(), late, before.at(late));
  }
}
