package roy.stages.learning;

import java.io.Serializable;
import java.util.Map;
import roy.econometrics.learning.FlowUtility;
import roy.econometrics.learning.Information;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.ValueFunction;

/**
 * An economy to solve: what people know at the start, and what a policy adds to their utilities.
 *
 * @param informed whether they know their abilities
 * @param signals by ability, the precision of a signal before the first choice
 * @param shifts by school or job
 */
record World(
    SolverOptions solver, boolean informed, Map<String, Double> signals, Map<String, Double> shifts)
    implements Serializable {
  static World of(SolverOptions solver, boolean informed) {
    return new World(solver, informed, Map.of(), Map.of());
  }

  Information information(LearningSpec spec) {
    return informed
        ? Information.full(spec.abilities().size())
        : new Information(
            spec.abilities().stream()
                .mapToDouble(ability -> signals.getOrDefault(ability, 0.0))
                .toArray());
  }

  ValueFunction solve(Panel panel, LearningParameters parameters, int periods, long seed) {
    double[] utilities = parameters.utilities().clone();
    shifts.forEach(
        (component, shift) ->
            utilities[
                    new FlowUtility(panel.model())
                        .start(panel.spec().components().indexOf(component))] +=
                shift);
    return solver
        .of(panel.model(), panel.careers(), periods, seed)
        .with(information(panel.spec()))
        .solve(parameters.with(utilities));
  }
}
