package roy.econometrics.factor;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;

/**
 * What is seen of each person.
 *
 * @param covariates those of all equations, with a column of ones first
 * @param values by variable and person: NaN if missing, and 0 or 1 if binary
 * @param levels of schooling, from 0
 */
public record FactorData(Columns covariates, double[][] values, int[] levels) {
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
