package roy.econometrics.factor;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * What is seen of each person.
 *
 * @param covariates those of all equations, with a column of ones first
 * @param values by variable and person: NaN if missing, and its category's place if discrete
 * @param levels of schooling, from 0
 * @param weights the power of each person's likelihood
 */
public record FactorData(Columns covariates, double[][] values, int[] levels, double[] weights) {
  public FactorData(Columns covariates, double[][] values, int[] levels) {
    this(covariates, values, levels, Vectors.constant(levels.length, 1));
  }

  /** With sampling weights, scaled to add up to the sample's effective size (Kish 1965). */
  public FactorData weighted(double[] sampling) {
    double[] relative = Vectors.map(sampling, weight -> weight / sampling[0]);
    return new FactorData(
        covariates,
        values,
        levels,
        Vectors.scaled(relative, Vectors.sum(relative) / Vectors.dot(relative, relative)));
  }

  public boolean isWeighted() {
    return Vectors.min(weights) < Vectors.max(weights);
  }

  public int people() {
    return levels.length;
  }

  boolean shows(Equation equation, int person) {
    return equation.variable() < 0
        || (equation.domain().holds(levels[person], values, person)
            && !Double.isNaN(values[equation.variable()][person]));
  }

  /** The people for whom an equation is observed. */
  public int[] rows(Equation equation) {
    return IntStream.range(0, people()).filter(person -> shows(equation, person)).toArray();
  }
}
