package roy.econometrics.returns;

import java.util.List;
import java.util.function.Function;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Newton;
import roy.econometrics.optimize.Objectives;

/**
 * Wages, schooling and its instruments.
 *
 * @param controls with the intercept first
 */
public record Schooled(
    double[] outcome, double[] schooling, Columns controls, Columns instruments, double[] weights) {
  /** With other weights, and without the rows that then have none. */
  public Schooled weighted(double[] others) {
    int[] rows = Vectors.where(others, weight -> weight > 0);
    return new Schooled(
        Vectors.take(outcome, rows),
        Vectors.take(schooling, rows),
        controls.take(rows),
        instruments.take(rows),
        Vectors.take(others, rows));
  }

  Columns known() {
    return controls.append(instruments);
  }

  /**
   * The probabilities of a logit on any regressors. A faint prior gives them even under separation.
   */
  Function<Columns, Columns> logit(Columns x, Columns shares) {
    double[] spreads = Vectors.generate(x.width(), j -> Vectors.deviation(x.get(j), weights));
    double[] precisions =
        Vectors.generate(
            (shares.width() - 1) * x.width(),
            p ->
                1e-4
                    * Vectors.sum(weights)
                    / weights.length
                    * (spreads[p % x.width()] * spreads[p % x.width()] + 1e-8));
    Newton.Result fit =
        Newton.maximize(
            Objectives.sum(
                List.of(
                    ConditionalLogit.multinomial(x, shares.width()).likelihood(shares, weights),
                    Objectives.ridge(precisions))),
            new double[precisions.length]);
    if (!fit.converged()) {
      throw new EstimationException("A logit %s.", fit.outcome().description());
    }
    return other ->
        ConditionalLogit.multinomial(other, shares.width()).at(fit.parameters()).values();
  }
}
