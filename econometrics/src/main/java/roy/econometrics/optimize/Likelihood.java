package roy.econometrics.optimize;

import roy.econometrics.linalg.Columns;

/** A log-likelihood that is a sum over independent units, such as people. */
@FunctionalInterface
public interface Likelihood {
  /** Each unit's logarithm, and its derivatives by parameter. */
  record Contributions(double[] logs, Columns scores) {}

  Contributions at(double[] parameters);
}
