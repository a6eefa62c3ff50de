package roy.stages.audit;

import java.util.Map;
import java.util.TreeMap;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * The truth of samples that are drawn from a fit: its own estimates on the real data.
 *
 * @param groups a pattern for the groups of estimates that are true as they stand
 * @param sameAs other groups, each with the one of those that it estimates in another way
 */
public record FittedTruth(String groups, Map<String, String> sameAs) implements Stage {
  /**
   * An input of a truth whose name begins so comes from the real data, and any other from the drawn
   * sample.
   */
  public static final String FITTED = "fitted";

  public static FittedTruth of(String groups) {
    return new FittedTruth(groups, Map.of());
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Estimates truth = new Estimates();
    Estimates.merged(context.numbered(FITTED))
        .forEach(
            (group, term, estimate) -> {
              if (group.matches(groups)) {
                truth.put(group, term, estimate.value());
              }
            });
    new TreeMap<>(sameAs)
        .forEach((group, source) -> truth.put(group, truth.terms(source), truth.values(source)));
    return Map.of(Estimates.TABLE, truth.toTable());
  }
}
