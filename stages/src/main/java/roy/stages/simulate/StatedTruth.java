package roy.stages.simulate;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import roy.data.Table;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Planner;
import roy.stages.options.Options;

/** The true values that a study states for a model of simulated data, by group and term. */
public record StatedTruth(Map<String, Map<String, Double>> values) implements Stage {
  /** Reads the option {@code truth}, if it is set. */
  public static void plan(Options options, Planner planner) {
    if (!options.has("truth")) {
      return;
    }
    Map<String, Map<String, Double>> values = new LinkedHashMap<>();
    options
        .entries("truth")
        .forEach(
            (group, terms) ->
                terms
                    .keys()
                    .forEach(
                        term ->
                            values
                                .computeIfAbsent(group, key -> new LinkedHashMap<>())
                                .put(term, terms.number(term, 0))));
    if (planner.isSimulated()) {
      planner.truth(
          planner
              .add("stated_truth", Phase.FIRST_STAGE, new StatedTruth(values), Map.of())
              .table(Estimates.TABLE));
    } else {
      options.noEffect("truth", "the data is not simulated");
    }
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Estimates truth = new Estimates();
    new TreeMap<>(values)
        .forEach(
            (group, terms) ->
                new TreeMap<>(terms).forEach((term, value) -> truth.put(group, term, value)));
    return Map.of(Estimates.TABLE, truth.toTable());
  }
}
