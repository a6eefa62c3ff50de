package roy.stages.nonparametric;

import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import roy.data.Numbers;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.returns.DiscreteIv;
import roy.econometrics.returns.Schooled;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;

/** Nonparametric IV for discrete schooling. */
record FitLevels(ReturnsSpec spec, double regularisation) implements ReturnsEstimator {
  static final String GAINS = "iv";
  static final String STEPS = "iv_steps";

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Schooled data = spec.read(sample, warnings);
    double[] levels = spec.levels(data);
    return (weights, later) -> {
      DiscreteIv fit = DiscreteIv.of(data, levels, regularisation, sample.clusters(later));
      if (!(fit.rank().pValue() < 0.05)) {
        later.accept(
            "The rank condition is in doubt: the instruments may leave some function of schooling unmoved (p = "
                + Numbers.fixed(fit.rank().pValue(), 2)
                + "). "
                + (regularisation > 0
                    ? "The shape of the returns then comes from the regularisation."
                    : "Merge levels, or set regularisation."));
      }
      Function<double[], Estimates> named =
          gains -> {
            Estimates rows = new Estimates();
            for (int k = 0; k < gains.length; k++) {
              rows.put(GAINS, Numbers.exact(levels[k + 1]), gains[k])
                  .put(
                      STEPS,
                      Numbers.exact(levels[k + 1]),
                      (gains[k] - (k == 0 ? 0 : gains[k - 1])) / (levels[k + 1] - levels[k]));
            }
            return rows;
          };
      return named
          .apply(fit.gains())
          .withCovariance(
              DeltaMethod.covariance(
                  gains -> named.apply(gains).values(), fit.gains(), fit.covariance()))
          .put("iv_rank", "statistic", fit.rank().statistic())
          .put("iv_rank", "p", fit.rank().pValue())
          .put("iv_rank", "base", levels[0]);
    };
  }
}
