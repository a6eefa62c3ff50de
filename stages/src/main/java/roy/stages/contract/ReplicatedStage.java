package roy.stages.contract;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;

/**
 * A stage that splits into numbered replicates. They are computed in blocks, on any core, and
 * stored block by block. {@link #run} then gets their rows in order, as the input {@link
 * #REPLICATES}.
 */
public interface ReplicatedStage extends Stage {
  String REPLICATES = "replicates";

  /** The column that the engine adds to each replicate's rows, counting from 1. */
  String NUMBER = "replicate";

  /**
   * A record, like a stage, and with the same inputs. It must not hold the count, so that more
   * replicates reuse the old.
   */
  interface Task extends Serializable {
    /** Does the work that replicates share, and gives the function from a number to its rows. */
    IntFunction<Table> prepare(StageContext context);
  }

  /** A replicate's rows with the column {@link #NUMBER}. */
  static Table numbered(Table rows, int number) {
    return rows.with(Column.ofNumbers(NUMBER, Vectors.constant(rows.rows(), number)));
  }

  int replicates();

  Task task();

  /** Whether each replicate is long enough, as a chain is, to be a job of its own. */
  default boolean hasLongReplicates() {
    return false;
  }

  /**
   * A way to add each block's rows to those of the earlier ones, for a stage that needs only their
   * sums. The engine then holds one block at a time, and gives {@link #run} the last sum.
   */
  default Optional<BinaryOperator<Table>> fold() {
    return Optional.empty();
  }

  @Override
  default boolean isRandom() {
    return true;
  }
}
