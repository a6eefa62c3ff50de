package roy.provenance;

import org.jspecify.annotations.Nullable;

/** A store that cannot be used. The message is for the user. */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What is wrong. */
  public enum Problem {
    IN_USE,
    /** A result did not match its hash. It has been forgotten, and can be computed again. */
    DAMAGED_RESULT,
    UNUSABLE
  }

  private final Problem problem;

  StoreException(Problem problem, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.problem = problem;
  }

  public Problem problem() {
    return problem;
  }
}
