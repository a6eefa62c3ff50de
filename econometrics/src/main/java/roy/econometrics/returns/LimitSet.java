package roy.econometrics.returns;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.econometrics.smoothing.Kernel;

/**
 * Section 2.5: the mean wage at each level of schooling, from those who were almost sure to choose
 * it.
 *
 * @param means at the mean controls; NaN for a level without a limit set
 * @param people how many of each level are in its limit set
 * @param highest the highest probability of each level
 */
public record LimitSet(double[] means, double[] people, double[] highest) {
  public static final int FEWEST = 30;

  /** {@code bandwidth} is how far from one a probability may be. */
  public static LimitSet of(Schooled data, double[] levels, double bandwidth) {
    Columns chosen =
        Columns.of(
            data.schooling().length,
            Arrays.stream(levels)
                .mapToObj(level -> Vectors.map(data.schooling(), s -> s == level ? 1 : 0))
                .toList());
    Columns chances = data.logit(data.known(), chosen).apply(data.known());
    double[] centre = data.controls().means(data.weights());
    LimitSet found =
        new LimitSet(
            Vectors.constant(levels.length, Double.NaN),
            new double[levels.length],
            chances.list().stream().mapToDouble(Vectors::max).toArray());
    for (int j = 0; j < levels.length; j++) {
      double[] kernel =
          Vectors.product(
              chosen.get(j),
              Vectors.map(chances.get(j), p -> Kernel.BIWEIGHT.at((1 - p) / bandwidth)));
      Schooled near = data.weighted(Vectors.product(kernel, data.weights()));
      found.people[j] = near.outcome().length;
      if (found.people[j] >= FEWEST + centre.length) {
        LinearFit fit =
            LinearRegression.fit(
                LinearProblem.of(near.outcome(), near.controls(), Vcov.CLASSICAL)
                    .sampled(near.weights(), List.of()));
        found.means[j] =
            fit.kept().length < centre.length
                ? Double.NaN
                : Vectors.dot(fit.coefficients(), centre);
      }
    }
    return found;
  }
}
