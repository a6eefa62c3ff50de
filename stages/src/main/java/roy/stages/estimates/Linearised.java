package roy.stages.estimates;

import java.util.List;
import roy.data.Table;
import roy.econometrics.linalg.Columns;

/**
 * A stage whose errors are, to first order, sums over the rows of its sample. Designs and tests
 * across models then need no replicates.
 */
public interface Linearised extends JointStage {
  /**
   * Each row's share in the errors of some estimates, with its weight in it.
   *
   * @param rows the places in the sample of the rows that were used
   */
  record Influence(int[] rows, List<Key> keys, Columns shares) {}

  Influence influence(Table data);
}
