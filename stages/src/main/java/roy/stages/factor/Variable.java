package roy.stages.factor;

import java.io.Serializable;
import java.util.List;
import roy.econometrics.factor.Response;
import roy.stages.formula.Formula;

/**
 * A measurement, or an outcome with an equation for each level of schooling.
 *
 * @param patterns its loadings, fixed or NaN for free: one list for a measurement, and one for each
 *     level for an outcome
 * @param after the binary outcome on whose state it depends, or empty
 */
record Variable(
    String name,
    Formula formula,
    Response response,
    List<List<Double>> patterns,
    String after,
    double weight)
    implements Serializable {
  boolean isOutcome() {
    return patterns.size() > 1;
  }

  /** The names of its equations: x, or x_0 and x_1, or x_0_after_0 and so on. */
  String equation(int level, int state) {
    return name + (isOutcome() ? "_" + level : "") + (after.isEmpty() ? "" : "_after_" + state);
  }

  int states() {
    return after.isEmpty() ? 1 : 2;
  }

  Variable withPatterns(List<List<Double>> others) {
    return new Variable(name, formula, response, others, after, weight);
  }

  Variable with(Response other) {
    return new Variable(name, formula, other, patterns, after, weight);
  }

  boolean isDiscrete() {
    return response.isDiscrete();
  }
}
