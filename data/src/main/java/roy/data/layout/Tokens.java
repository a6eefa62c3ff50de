package roy.data.layout;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;

/** The words, numbers, quoted texts and signs of one command in a set-up file. */
final class Tokens {
  /** A text in quotes, on one line. */
  static final String QUOTED = "'(?:[^'\\n]++|'')*+'|\"(?:[^\"\\n]++|\"\")*+\"";

  private final Matcher matcher;
  private final String command;
  private String next = "";

  /**
   * {@code command} names it in messages, and {@code word} is the language's pattern for a name.
   */
  Tokens(String text, String command, String word) {
    this.matcher =
        Pattern.compile(QUOTED + "|" + word + "|\\d++\\.?+\\d*+|\\.\\d++|\\S").matcher(text);
    this.command = command;
    take();
  }

  boolean hasNext() {
    return !next.isEmpty();
  }

  String peek() {
    return next;
  }

  String take() {
    String taken = next;
    next = matcher.find() ? matcher.group() : "";
    if (next.isEmpty()) {
      matcher.region(0, 0);
    }
    return taken;
  }

  boolean accept(String word) {
    boolean found = next.equalsIgnoreCase(word);
    if (found) {
      take();
    }
    return found;
  }

  void expect(String word) {
    if (!accept(word)) {
      throw unexpected("\"" + word + "\"");
    }
  }

  boolean isWhole() {
    return next.matches("\\d{1,8}");
  }

  boolean isNumber() {
    return next.matches("\\d+\\.?\\d*|\\.\\d+");
  }

  boolean isName() {
    return hasNext() && (Character.isLetter(next.charAt(0)) || next.matches("[_@#$].+"));
  }

  boolean isQuoted() {
    return next.length() > 1 && (next.charAt(0) == '"' || next.charAt(0) == '\'');
  }

  int whole() {
    if (!isWhole()) {
      throw unexpected("a position");
    }
    return Integer.parseInt(take());
  }

  String name() {
    if (!isName()) {
      throw unexpected("a name");
    }
    return take();
  }

  /** The next text without its quotes, joined with those that follow after a plus sign. */
  String quoted() {
    StringBuilder text = new StringBuilder();
    do {
      if (isQuoted()) {
        String token = take();
        String quote = token.substring(0, 1);
        text.append(token.substring(1, token.length() - 1).replace(quote + quote, quote));
      }
    } while (accept("+"));
    return text.toString();
  }

  DataException unexpected(String wanted) {
    return new DataException(
        "The codebook's %s has %s where Roy expects %s. Give the columns' positions in the study instead.",
        command, hasNext() ? "\"" + next + "\"" : "its end", wanted);
  }
}
