package roy.data.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;

/**
 * Reads a dictionary of Stata's {@code infile} or {@code infix}. Its data may follow it in the same
 * file.
 */
public final class StataDictionary {
  private static final Pattern START =
      Pattern.compile(
          "\\A(?:\\s*+\\*[^\\n]*+\\n)*+\\s*+(infile\\s+|infix\\s+)?dictionary\\b([^{]{0,1000})\\{");
  private static final Pattern END =
      Pattern.compile("(?m)^[^\"*\\n}]*+(?:\"[^\"\\n]*+\"[^\"*\\n}]*+)*+}");
  private static final Pattern FORMAT = Pattern.compile("%(\\d{0,8})(?:\\.(\\d{1,2}))?([fgesS])");
  static final String TYPE = "byte|int|long|float|double|str\\d*|strL";
  static final String WORD = "%[\\d.]*+[a-zA-Z]|[\\p{L}_][\\p{L}\\d_]*+";

  private final LayoutDraft draft = new LayoutDraft();
  private final List<Field> free = new ArrayList<>();
  private boolean pointed;

  private StataDictionary() {}

  public static boolean recognises(String head) {
    return START.matcher(head).lookingAt();
  }

  /** The file that it names for its data, or empty if that follows the dictionary. */
  public static String dataFile(String head) {
    Matcher start = START.matcher(head);
    return start.lookingAt()
        ? start.group(2).strip().replaceFirst("^using\\s*", "").replace("\"", "")
        : "";
  }

  /** The lines that it takes. */
  public static int length(String text) {
    return (int) text.substring(0, end(text)).chars().filter(c -> c == '\n').count() + 1;
  }

  private static Matcher start(String text) {
    Matcher start = START.matcher(text);
    if (!start.lookingAt()) {
      throw new DataException("The file does not start with a Stata dictionary.");
    }
    return start;
  }

  private static int end(String text) {
    Matcher end = END.matcher(text).region(start(text).end(), text.length());
    if (!end.find()) {
      throw new DataException("The dictionary ends too early: it has no closing brace.");
    }
    return end.end() - 1;
  }

  public static Layout parse(String text) {
    Matcher start = start(text);
    String body = text.substring(start.end(), end(text)).replaceAll("(?m)^\\h*\\*.*", "");
    return String.valueOf(start.group(1)).startsWith("infix")
        ? StataInfix.columns(body).build()
        : new StataDictionary().infile(body);
  }

  private Layout infile(String body) {
    // Stata has no escape for a quote, so a label runs to the last on its line.
    String plain =
        Pattern.compile("\"(.*)\"")
            .matcher(body)
            .replaceAll(
                label ->
                    Matcher.quoteReplacement('"' + label.group(1).replace("\"", "\"\"") + '"'));
    Tokens tokens = new Tokens(plain, "dictionary", WORD);
    while (tokens.hasNext()) {
      if (tokens.peek().matches("_(column|skip|lines?|newline|lrecl|first[a-z]*)")) {
        directive(tokens);
      } else {
        variable(tokens);
      }
    }
    if (!free.isEmpty() && (!draft.fields.isEmpty() || draft.lines > 1)) {
      throw new DataException(
          "The dictionary gives no width for %s. Give each column a format, such as %%5f.",
          free.get(0).name());
    }
    draft.fields.addAll(free);
    return draft.build();
  }

  private void directive(Tokens tokens) {
    String name = tokens.take();
    int number = 1;
    if (tokens.accept("(")) {
      number = tokens.whole();
      tokens.expect(")");
    }
    switch (name) {
      case "_column" -> {
        draft.column = number;
        pointed = true;
      }
      case "_skip" -> draft.column += number;
      case "_lines" -> draft.lines = Math.max(draft.lines, number);
      case "_line" -> draft.moveToLine(number);
      case "_newline" -> draft.moveToLine(draft.line() + number);
      case "_lrecl" -> {}
      default -> draft.skip = Math.max(0, number - 1);
    }
  }

  private void variable(Tokens tokens) {
    String type = tokens.peek().matches(TYPE) ? tokens.take() : "";
    String name = tokens.name();
    if (tokens.accept(":")) {
      tokens.name();
    }
    Matcher format = FORMAT.matcher(tokens.peek().startsWith("%") ? tokens.take() : "%f");
    if (!format.matches()) {
      throw tokens.unexpected("a format such as %5f or %5s for " + name);
    }
    if (tokens.isQuoted()) {
      draft.labels.putColumn(name, tokens.quoted());
    }
    boolean text = type.startsWith("str") || format.group(3).equalsIgnoreCase("s");
    if (!format.group(1).isEmpty()) {
      int width = Integer.parseInt(format.group(1));
      draft.add(
          List.of(name),
          draft.column,
          draft.column + width - 1,
          text,
          format.group(2) == null ? 0 : Integer.parseInt(format.group(2)));
    } else if (pointed) {
      throw new DataException(
          "The dictionary gives no width for %s. Give each column a format, such as %%5f.", name);
    } else {
      LayoutDraft.limit(free.size() + 1L);
      free.add(new Field(name, 1, 0, 0, text, 0, List.of()));
    }
  }
}
