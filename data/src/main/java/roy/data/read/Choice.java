package roy.data.read;

import java.util.List;
import roy.data.DataException;
import roy.data.Spelling;

/** Picks one of the things that a file holds. */
final class Choice {
  private Choice() {}

  /** The one that an option names, or else the only one. */
  static String of(String option, String wanted, List<String> available, String kind) {
    if (wanted.isEmpty() && available.size() > 1) {
      throw new DataException(
          "The file has more than one %s: %s. Choose with %s = \"%s\".",
          kind,
          String.join(", ", available.subList(0, Math.min(20, available.size()))),
          option,
          available.get(0));
    }
    if (!wanted.isEmpty() && !available.contains(wanted)) {
      throw new DataException(
          "The file has no %s \"%s\".%s", kind, wanted, Spelling.hint(wanted, available));
    }
    return wanted.isEmpty() ? available.get(0) : wanted;
  }
}
