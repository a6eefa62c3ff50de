package roy.data.read;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import roy.data.DataException;
import roy.data.Labels;

/** What a reader has to say about a file, and the labels that it finds there. */
final class Remarks {
  private final boolean lenient;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Labels labels = new Labels();

  /** Lenient reading is for looking at a file, never for estimating from it. */
  Remarks(boolean lenient) {
    this.lenient = lenient;
  }

  void warn(String message) {
    warnings.add(message);
  }

  /** Refuses the file, unless it is only being looked at. */
  void object(String message) {
    if (!lenient) {
      throw new DataException("%s", message);
    }
    warn(message);
  }

  Labels labels() {
    return labels;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }
}
