package roy.stages.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import roy.data.DataException;

/** The tokens of a formula, and a position among them. */
final class FormulaTokens {
  /** How deep parentheses and operators may nest. */
  static final int MOST_NESTING = 100;

  private static final int MOST_TOKENS = 20_000;
  private static final String NUMBER = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?";
  private static final String NAME = "[\\p{L}_.][\\p{L}\\p{M}\\p{N}_.]*+|`[^`]++`";
  private static final Pattern TOKEN =
      Pattern.compile(
          NUMBER + "|" + NAME + "|\"[^\"]*+\"|'[^']*+'|[<>=!]=|[-+*/^:~|&()<>!,=\\[\\]]");

  private final List<String> tokens = new ArrayList<>();
  private int position;
  private int depth;

  FormulaTokens(String text) {
    Matcher matcher = TOKEN.matcher(text);
    for (int at = 0; at < text.length(); ) {
      if (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at))) {
        at++;
      } else if (matcher.region(at, text.length()).lookingAt()) {
        String token = matcher.group();
        tokens.add(
            token.startsWith("'") ? '"' + token.substring(1, token.length() - 1) + '"' : token);
        at = matcher.end();
      } else {
        throw new DataException(
            "has the character \"%s\", which a formula cannot hold. %s",
            Character.toString(text.codePointAt(at)),
            text.charAt(at) == '#'
                ? "Write a:b for Stata's a#b, and a*b for a##b."
                : "Put an unusual column name in `backticks`.");
      }
    }
    if (tokens.size() > MOST_TOKENS) {
      throw new DataException("is longer than the limit of %,d symbols.", MOST_TOKENS);
    }
  }

  int position() {
    return position;
  }

  /** The tokens from a position up to the present one, without spaces or backticks. */
  String since(int start) {
    return String.join("", tokens.subList(start, position)).replace("`", "");
  }

  /** All tokens, spaced as a formula usually is. */
  String canonical() {
    return tokens.stream()
        .map(t -> t.matches("[~+|]") ? " " + t + " " : t)
        .collect(Collectors.joining());
  }

  /** The token this far ahead; empty beyond the end. */
  String peek(int ahead) {
    return position + ahead < tokens.size() ? tokens.get(position + ahead) : "";
  }

  String next() {
    return tokens.get(position++);
  }

  boolean accept(String token) {
    boolean found = peek(0).equals(token);
    position += found ? 1 : 0;
    return found;
  }

  void expect(String token) {
    if (token.isEmpty() ? position < tokens.size() : !accept(token)) {
      throw unexpected(token.isEmpty() ? "an operator or the end" : "\"" + token + "\"");
    }
  }

  /** Whether a "~" comes before the next "|" that is outside parentheses. */
  boolean partHasTilde() {
    int open = 0;
    for (String token : tokens.subList(position, tokens.size())) {
      open += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
      if (open == 0 && (token.equals("~") || token.equals("|"))) {
        return token.equals("~");
      }
    }
    return false;
  }

  boolean atNumber() {
    return peek(0).matches(NUMBER);
  }

  boolean atName() {
    return !atNumber() && peek(0).matches(NAME);
  }

  String name() {
    if (!atName()) {
      throw unexpected("a column");
    }
    if (peek(0).equals(".")) {
      throw new DataException("uses \".\" for all columns. Name them instead.");
    }
    return next().replace("`", "");
  }

  /** Parses something one level further in. */
  <T> T nested(Supplier<T> parser) {
    if (++depth > MOST_NESTING) {
      throw new DataException("is nested deeper than the limit of %d levels.", MOST_NESTING);
    }
    T result = parser.get();
    depth--;
    return result;
  }

  DataException unexpected(String wanted) {
    String where =
        position == 0 ? "at its start" : "after \"" + since(Math.max(0, position - 5)) + "\"";
    return new DataException(
        "needs %s %s, but %s.",
        wanted, where, peek(0).isEmpty() ? "ends there" : "has \"" + peek(0) + "\"");
  }
}
