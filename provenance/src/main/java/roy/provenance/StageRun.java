package roy.provenance;

import java.util.Locale;

/** What happened to a stage in a run. The key is empty if its inputs were not there to give one. */
public record StageRun(
    String name,
    String phase,
    Status status,
    String reason,
    String key,
    String resultHash,
    double seconds) {
  /** How a stage ended. */
  public enum Status {
    RAN,
    CACHED,
    FAILED,
    SKIPPED;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public boolean hasResult() {
    return status == Status.RAN || status == Status.CACHED;
  }
}
