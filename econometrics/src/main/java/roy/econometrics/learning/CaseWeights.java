package roy.econometrics.learning;

import java.util.List;

/** What the data says of each person's type, missing major and missing outcome (equation 31). */
public final class CaseWeights {
  final Cases cases;
  final double[] weights;
  private final List<String> dropped;

  private final List<String> weak;

  CaseWeights(EmStep step, FirstStage parameters) {
    weak = step.weakGraduationTerms(parameters);
    cases = step.cases;
    weights = step.weights;
    dropped = step.dropped;
  }

  /** The terms of grades and wages that are collinear with others, and held at zero. */
  public List<String> dropped() {
    return dropped;
  }

  /** By type and person. */
  public double[][] types() {
    double[][] types = new double[cases.model.types()][cases.people];
    for (int c = 0; c < weights.length; c++) {
      types[cases.all.get(c).type()][cases.all.get(c).person()] += weights[c];
    }
    return types;
  }

  /**
   * By equation, how many of its outcomes are seen. A year with a missing major counts in parts.
   */
  public double[] outcomes() {
    double[] counts = new double[cases.model.outcomes().size()];
    for (int c = 0; c < weights.length; c++) {
      for (Cases.Step step : cases.all.get(c).steps()) {
        for (Cases.Signal signal : step.signals()) {
          counts[signal.equation()] += Double.isNaN(signal.value()) ? 0 : weights[c];
        }
      }
    }
    return counts;
  }

  /** The terms of the graduation logit that only its prior holds in place. */
  public List<String> weakGraduationTerms() {
    return weak;
  }
}
