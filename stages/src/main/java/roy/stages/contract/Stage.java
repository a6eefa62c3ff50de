package roy.stages.contract;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import roy.data.Table;

/**
 * A pure function from named tables to named tables.
 *
 * <p>A stage is a record, and its components are its options. Its key covers them, its inputs, its
 * seed and all the code that it can reach, so it must depend on nothing else: no clock, no file, no
 * state between calls. It refuses bad data with a {@code DataException}, and an estimate that
 * cannot be had with an {@code EstimationException}.
 */
public interface Stage extends Serializable {
  /** The table that the engine adds to every result, with the column {@code message}. */
  String WARNINGS = "warnings";

  Map<String, Table> run(StageContext context);

  /** Whether it draws random numbers. Only then does it get a seed, and depend on the study's. */
  default boolean isRandom() {
    return false;
  }

  /** Whether it starts a program that the study names, which the user must allow. */
  default boolean runsProgram() {
    return false;
  }

  /** The class-path resources that it reads. */
  default List<String> resources() {
    return List.of();
  }
}
