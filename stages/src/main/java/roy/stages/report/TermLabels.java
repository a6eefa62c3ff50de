package roy.stages.report;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.Labels;
import roy.stages.formula.Term;

/** Puts a term into words, as far as its columns have labels. */
final class TermLabels {
  private static final Pattern FACTOR = Pattern.compile("(?:as\\.)?factor\\(([^()]+)\\)(.+)");
  private static final Pattern POWER =
      Pattern.compile("([^()^]+)\\^(\\d+)|I\\(([^()^]+)\\^(\\d+)\\)");
  private static final Pattern LOG = Pattern.compile("log\\(([^()]+)\\)");

  private TermLabels() {}

  static String of(String term, Labels labels) {
    if (term.equals(Term.INTERCEPT)) {
      return "Intercept";
    }
    List<String> pieces = Pattern.compile(":").splitAsStream(term).toList();
    List<String> worded = pieces.stream().map(piece -> piece(piece, labels).orElse(piece)).toList();
    return worded.equals(pieces) ? term : String.join(" × ", worded);
  }

  static String midSentence(String label) {
    return label.matches("(?s)\\p{Lu}\\p{Ll}.*")
        ? Character.toLowerCase(label.charAt(0)) + label.substring(1)
        : label;
  }

  private static Optional<String> piece(String piece, Labels labels) {
    Matcher factor = FACTOR.matcher(piece);
    if (factor.matches()) {
      String column = factor.group(1);
      return Optional.of(
          labels.column(column).orElse(column)
              + ": "
              + labels.value(column, factor.group(2)).orElse(factor.group(2)));
    }
    Matcher power = POWER.matcher(piece);
    if (power.matches()) {
      int first = power.group(1) != null ? 1 : 3;
      String exponent = power.group(first + 1);
      return labels
          .column(power.group(first))
          .map(
              label -> label + (exponent.equals("2") ? ", squared" : ", to the power " + exponent));
    }
    Matcher log = LOG.matcher(piece);
    return log.matches()
        ? labels.column(log.group(1)).map(label -> "Log " + midSentence(label))
        : labels.column(piece);
  }
}
