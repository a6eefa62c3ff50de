package roy.econometrics.panel;

import java.util.Collections;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * The effect on the treated of Sant'Anna and Zhao (2020, equation 3.1): the treated's mean of Δy −
 * m(x), less the others' weighted by p(x) / (1 − p(x)). m is the others' regression and p a logit,
 * and one of them must be right.
 */
final class DoublyRobust {
  /** A comparison unit with a higher propensity would decide the estimate alone. */
  private static final double HIGHEST = 0.995;

  private DoublyRobust() {}

  static double effect(double[] changes, double[] treated, Columns covariates, double[] weights) {
    int n = changes.length;
    Basis basis = Basis.of(Columns.of(Vectors.constant(n, 1)).append(covariates));
    int[] others = Vectors.where(treated, own -> own == 0);
    double[] p;
    try {
      p =
          BinaryChoice.fit(
                  Link.LOGIT,
                  treated,
                  basis,
                  Collections.nCopies(covariates.width() + 1, "a control"),
                  Vectors.scaled(weights, n / Vectors.sum(weights)),
                  new double[basis.rank()])
              .probabilities();
    } catch (EstimationException e) {
      throw new EstimationException(
          "The controls tell a cohort of %d units from those that it is compared with, so no comparison is like it. Use fewer controls. %s",
          n - others.length, String.valueOf(e.getMessage()));
    }
    double[] roots = Vectors.map(Vectors.take(weights, others), Math::sqrt);
    Basis among = Basis.of(basis.columns().take(others).scaleRows(roots));
    double[] rest =
        Vectors.plus(
            changes,
            -1,
            basis
                .columns()
                .select(among.kept())
                .times(
                    among.toCoefficients(
                        among
                            .columns()
                            .transposeTimes(
                                Vectors.product(Vectors.take(changes, others), roots)))));
    return Vectors.mean(rest, Vectors.product(weights, treated))
        - Vectors.mean(
            rest,
            Vectors.generate(
                n, i -> treated[i] == 0 && p[i] < HIGHEST ? weights[i] * p[i] / (1 - p[i]) : 0));
  }
}
