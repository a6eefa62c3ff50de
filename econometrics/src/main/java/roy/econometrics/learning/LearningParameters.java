package roy.econometrics.learning;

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
}
