package roy.stages.report;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.Labels;
import roy.stages.formula.Term;

/** Puts a term into words, with its columns' labels where they have any. */
final class TermLabels {
  private static final Pattern LEVEL = Pattern.compile("(?:as\\.)?factor\\((.+)\\)(.+)|(.+)::(.+)");
  private static final Pattern POWER = Pattern.compile("([^()^+*/<>=-]+)\\^(\\d+)(?:/([\\d.]+))?");
  private static final Pattern CALL = Pattern.compile("(log|l|f|d)\\((.+?)(?:,(\\d+))?\\)");
  private static final Pattern NAME =
      Pattern.compile("\"[^\"]*\"|[\\p{L}_][\\p{L}\\p{N}_.]*+(?!\\()");

  /** The statistics that several methods name alike. */
  private static final Map<String, String> OWN =
      Map.of(
          Term.INTERCEPT,
          "Intercept",
          "r2",
          "R²",
          "adjusted_r2",
          "Adjusted R²",
          "within_r2",
          "Within R²",
          "loglik",
          "Log-likelihood",
          "outcome_mean",
          "Mean of the outcome");

  private TermLabels() {}

  static String of(String term, Labels labels) {
    if (OWN.containsKey(term) && labels.column(term).isEmpty()) {
      return OWN.getOrDefault(term, term);
    }
    List<String> pieces = Term.pieces(term);
    List<String> worded = pieces.stream().map(piece -> piece(piece, labels)).toList();
    return worded.equals(pieces) && !term.matches("[\\p{L}\\p{N}_.:]+")
        ? term
        : String.join(" × ", worded);
  }

  static String midSentence(String label) {
    return label.matches("(?s)\\p{Lu}\\p{Ll}.*")
        ? Character.toLowerCase(label.charAt(0)) + label.substring(1)
        : label;
  }

  private static String piece(String piece, Labels labels) {
    if (labels.column(piece).isPresent()) {
      return labels.column(piece).orElseThrow();
    }
    Matcher level = LEVEL.matcher(piece);
    if (level.matches()) {
      int first = level.group(1) != null ? 1 : 3;
      return piece(level.group(first), labels)
          + ": "
          + labels.value(level.group(first), level.group(first + 1)).orElse(level.group(first + 1));
    }
    boolean arithmetic = piece.startsWith("I(") && piece.endsWith(")");
    String inner = arithmetic ? piece.substring(2, piece.length() - 1) : piece;
    Matcher power = POWER.matcher(inner);
    if (power.matches()) {
      return piece(power.group(1), labels)
          + (power.group(2).equals("2") ? ", squared" : ", to the power " + power.group(2))
          + (power.group(3) == null ? "" : " (÷ " + power.group(3) + ")");
    }
    if (arithmetic) {
      return NAME.matcher(inner.replaceAll("[<>=!]=|(?<=.)[-+*/<>&|]", " $0 "))
          .replaceAll(
              name -> Matcher.quoteReplacement(labels.column(name.group()).orElse(name.group())))
          .replace(" * ", " × ")
          .replace(" - ", " − ")
          .replace("==", "=")
          .replace(">=", "≥")
          .replace("<=", "≤")
          .replace("!=", "≠")
          .replace(" & ", " and ")
          .replace(" | ", " or ");
    }
    Matcher call = CALL.matcher(piece);
    if (!call.matches()) {
      return piece;
    }
    String x = piece(call.group(2), labels);
    String periods = call.group(3) == null ? "1" : call.group(3);
    return switch (call.group(1)) {
      case "log" -> x.equals(call.group(2)) ? piece : "Log " + midSentence(x);
      case "l" -> x + " (t − " + periods + ")";
      case "f" -> x + " (t + " + periods + ")";
      default ->
          "Change in "
              + midSentence(x)
              + (periods.equals("1") ? "" : " over " + periods + " periods");
    };
  }
}
