package roy.econometrics.equilibrium;

import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * Step 7: a reform in partial equilibrium, as a small trial would see it, and in general
 * equilibrium.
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
  public Result partial() {
    Series kept = Series.constant(Elementary.log(1 - reform.taxRate()));
    return result(
        new Prices(baseline.prices().skills(), kept),
        new Prices(baseline.steadyState().prices().skills(), kept),
        new double[0]);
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
    int late = baseline.late();
    double revenue =
        new Market(new Households(baseline.economy()), spending)
            .stationary(late, baseline.steadyState().prices())[2];
    double[] lasting =
        new Market(households, Series.constant(revenue * (1 + reform.spending())))
            .steadyState(baseline.technology(), late, baseline.prices().at(late));
    return result(found.prices(), Prices.constant(lasting), found.residuals());
  }
}
