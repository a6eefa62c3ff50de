package roy.econometrics.learning;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A model with all its parameters.
 *
 * @param utilities laid out as {@link FlowUtility} says
 */
public record LearningParameters(
    LearningModel model, FirstStage first, AggregateShocks shocks, double[] utilities) {
  public ChoiceProbabilities probabilities() {
    return ReducedForm.of(model, first.probabilities());
  }

  public LearningParameters with(double[] otherUtilities) {
    return new LearningParameters(model, first, shocks, otherUtilities);
  }

  /** The same, with no ability to learn about: each is zero for everyone, and known to be. */
  public LearningParameters withNothingToLearn() {
    FirstStage certain = first.copy();
    Stream.of(certain.root()).forEach(row -> Arrays.fill(row, 0));
    return new LearningParameters(model, certain, shocks, utilities);
  }
}
