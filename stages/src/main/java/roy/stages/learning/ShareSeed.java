package roy.stages.learning;

import java.util.Map;
import roy.data.Column;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;

/**
 * Gives all of a model's simulations one seed, so that they differ by their scenario and not by
 * chance.
 */
record ShareSeed() implements Stage {
  static final String SEED = "seed";

  @Override
  public Map<String, Table> run(StageContext context) {
    return Map.of(SEED, Table.of(Column.ofTexts(SEED, Long.toString(context.seed()))));
  }

  @Override
  public boolean isRandom() {
    return true;
  }

  static long of(StageContext context) {
    return Long.parseLong(context.input(SEED).text(SEED, 0));
  }
}
