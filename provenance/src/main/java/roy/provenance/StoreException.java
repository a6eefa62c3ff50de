package roy.provenance;

import java.nio.file.Path;
import java.sql.SQLException;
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

  /** Puts a failure of the disk or the database into words. */
  static StoreException unusable(Path folder, Exception cause) {
    String detail = String.valueOf(cause instanceof SQLException ? cause.getMessage() : cause);
    if (detail.contains("Could not set lock")) {
      return new StoreException(
          Problem.IN_USE,
          "The store " + folder + " is open in another program. Close it there and run again.",
          cause);
    }
    String advice =
        detail.contains("No space left")
            ? "Free some disk space and run again; what was stored is kept."
            : "If it is damaged, move it away or name another with --store, and the results are computed again.";
    return new StoreException(
        Problem.UNUSABLE,
        "The store " + folder + " cannot be used: " + detail + "\n  " + advice,
        cause);
  }
}
