package roy.stages.learning;

import java.util.Map;
import java.util.TreeMap;
import roy.stages.options.Options;

/** Reads a policy on a learning model. */
final class PolicyReader {
  private enum Knowledge {
    FULL,
    LEARNING
  }

  private PolicyReader() {}

  static World read(Options policy, LearningSpec spec, SolverOptions solver) {
    Options shift = policy.table("shift");
    Options signal = policy.table("signal");
    if (shift.keys().isEmpty() && signal.keys().isEmpty()) {
      policy.error(
          "shift",
          "must give at least one school or job, and what is added to its utility. Or give a signal.");
    }
    Map<String, Double> shifts = new TreeMap<>();
    spec.components().stream()
        .filter(shift::has)
        .forEach(component -> shifts.put(component, shift.number(component, 0)));
    Map<String, Double> signals = new TreeMap<>();
    spec.abilities().stream()
        .filter(signal::has)
        .forEach(
            ability ->
                signals.put(
                    ability,
                    signal.number(
                        ability,
                        0,
                        precision -> precision >= 0 && precision <= 1e9,
                        "a precision from 0 to 1e9")));
    boolean informed =
        policy.choice("information", signal.keys().isEmpty() ? Knowledge.FULL : Knowledge.LEARNING)
            == Knowledge.FULL;
    if (informed && !signals.isEmpty()) {
      policy.error("signal", "tells nothing to people with full information.");
    }
    return new World(solver, informed, signals, shifts);
  }
}
