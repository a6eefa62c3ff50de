package roy.provenance;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import roy.data.Table;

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
    String advice = advice(Table.fold(detail));
    return new StoreException(
        Problem.UNUSABLE,
        "The store " + folder + " cannot be used: " + detail + "\n  " + advice,
        cause);
  }

  private static String advice(String detail) {
    if (detail.contains("no space left") || detail.contains("quota exceeded")) {
      return "Free some disk space and run again; what was stored is kept.";
    }
    if (detail.contains("read-only")) {
      return "It is on a file system that is read-only. status, query, diff and push can read it there; to compute, copy it or name another with --store.";
    }
    if (detail.contains("permission denied") || detail.contains("accessdenied")) {
      return "You may not write it. If a group shares it, have its owner run chmod -R g+w on it. Otherwise name your own with --store, and share results with roy push.";
    }
    return "If it is damaged, move it away or name another with --store, and the results are computed again.";
  }

  static StoreException withoutLocks(Path folder, IOException cause) {
    return new StoreException(
        Problem.UNUSABLE,
        "The store "
            + folder
            + " is on a file system without locks ("
            + cause.getMessage()
            + "), so two runs could spoil it. Put it on a local disk with --store, and share results with roy push.",
        cause);
  }
}
