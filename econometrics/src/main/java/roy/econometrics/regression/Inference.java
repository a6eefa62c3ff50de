package roy.econometrics.regression;

import java.util.List;
import roy.econometrics.linalg.Groups;

/**
 * How standard errors are found.
 *
 * @param correction used with clusters, unless the kind is {@link Vcov#MOULTON}
 */
public record Inference(Vcov kind, List<Groups> clusters, Correction correction) {
  /** The small-sample correction of clustered errors. */
  public enum Correction {
    /** G / (G − 1) × (n − 1) / (n − k), where effects within clusters count as one parameter. */
    NESTED,
    /** The same, with all effects counted. */
    FULL,
    NONE,
    /** Bell and McCaffrey (2002). */
    CR2
  }

  public boolean isCr2() {
    return correction == Correction.CR2 && !clusters.isEmpty() && kind != Vcov.MOULTON;
  }

  boolean isClassical() {
    return kind == Vcov.MOULTON || (kind == Vcov.CLASSICAL && clusters.isEmpty());
  }
}
