package roy.data.layout;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Table;

/** Reads the INPUT statement of a SAS set-up file, and the labels of its columns. */
final class SasSetup {
  /** A name, or with a point an informat. */
  private static final String WORD = "[\\p{L}_][\\p{L}\\d_]*+(?:\\.\\d*+)?+";

  private static final Pattern PIECE =
      Pattern.compile(Tokens.QUOTED + "|/\\*(?s:.*?)(?:\\*/|\\z)|[^'\"/;*]++|(?s:.)");
  private static final Pattern INFORMAT = Pattern.compile("(?i)([a-z_]*)(\\d{1,8})\\.(\\d{0,2})");
  private static final Pattern FIRST_LINE = Pattern.compile("(?i)\\bfirstobs\\s*=\\s*(\\d{1,8})");

  /** A width with what it holds. */
  private record Informat(int width, boolean text, int decimals) {}

  private final LayoutDraft draft = new LayoutDraft();
  private final Set<String> declaredText = new HashSet<>();

  private SasSetup() {}

  static Optional<Layout> parse(String text) {
    List<String> statements = statements(text);
    List<String> inputs =
        statements.stream().filter(statement -> statement.matches("(?is)input\\s.*")).toList();
    if (inputs.isEmpty()) {
      return Optional.empty();
    }
    if (inputs.size() > 1) {
      throw new DataException(
          "The set-up file has several INPUT statements. Keep one; or for a hierarchical IPUMS extract, use its DDI codebook (.xml).");
    }
    SasSetup setup = new SasSetup();
    statements.forEach(setup::declaration);
    Tokens tokens = new Tokens(inputs.get(0), "INPUT statement", WORD);
    tokens.take();
    while (tokens.hasNext()) {
      setup.item(tokens);
    }
    for (String statement : statements) {
      if (statement.matches("(?is)if\\b.*\\bthen\\s+\\w+\\s*=\\s*(\\.[a-z_]?|' *'|\" *\")")) {
        setup.draft.marksMissing = true;
      } else if (statement.matches("(?is)(if|where|rename)\\b.*|delete")) {
        setup.draft.changes(statement.replaceFirst("(?s)\\W.*", "").toUpperCase(Locale.ROOT));
      } else if (statement.matches("(?s)\\w+\\s*=.*")) {
        setup.draft.changes("assignments");
      }
    }
    return Optional.of(setup.draft.build());
  }

  /**
   * Without comments. One that starts with a star runs to the next semicolon, whatever quotes it
   * holds.
   */
  private static List<String> statements(String text) {
    List<String> statements = new ArrayList<>();
    StringBuilder statement = new StringBuilder();
    Matcher piece = PIECE.matcher(text);
    for (int at = 0; at < text.length() && piece.find(at); ) {
      String found = piece.group();
      at = piece.end();
      if (found.equals("*") && statement.isEmpty()) {
        at = text.indexOf(';', at) < 0 ? text.length() : text.indexOf(';', at) + 1;
      } else if (found.equals(";")) {
        statements.add(statement.toString().strip());
        statement.setLength(0);
      } else if (!statement.isEmpty() || !(found.isBlank() || found.startsWith("/*"))) {
        statement.append(found.startsWith("/*") ? " " : found);
      }
    }
    return statements;
  }

  private void declaration(String statement) {
    Matcher first = FIRST_LINE.matcher(statement);
    if (statement.matches("(?is)infile\\s.*") && first.find()) {
      draft.skip = Math.max(0, Integer.parseInt(first.group(1)) - 1);
    }
    if (!statement.matches("(?is)(label|attrib|length)\\s.*")) {
      return;
    }
    Tokens tokens = new Tokens(statement, "declaration", WORD);
    String kind = Table.fold(tokens.take());
    List<String> names = new ArrayList<>();
    boolean closed = false;
    while (tokens.hasNext()) {
      boolean isName = tokens.isName() && !tokens.peek().contains(".");
      String word = tokens.take();
      boolean assigned = tokens.accept("=");
      if (isName && assigned && tokens.isQuoted()) {
        String label = tokens.quoted();
        (kind.equals("label") ? List.of(word) : names)
            .forEach(name -> draft.labels.putColumn(name, label));
      } else if (isName && !assigned) {
        if (closed) {
          names.clear();
        }
        names.add(word);
      } else if (word.equals("$") && !kind.equals("label")) {
        names.forEach(name -> declaredText.add(Table.fold(name)));
      }
      closed = !isName || assigned;
    }
  }

  private void item(Tokens tokens) {
    if (tokens.accept("@")) {
      draft.column = tokens.whole();
    } else if (tokens.accept("+")) {
      draft.column += tokens.whole();
    } else if (tokens.accept("#")) {
      draft.moveToLine(tokens.whole());
    } else if (tokens.accept("/")) {
      draft.moveToLine(draft.line() + 1);
    } else if (tokens.accept("(")) {
      group(tokens);
    } else {
      String name = tokens.name();
      while (tokens.peek().equals("?")) {
        tokens.take();
      }
      boolean text = tokens.accept("$") || declaredText.contains(Table.fold(name));
      if (tokens.isWhole()) {
        int from = tokens.whole();
        int to = tokens.accept("-") ? tokens.whole() : from;
        int decimals =
            tokens.peek().matches("\\.?\\d\\d?")
                ? Integer.parseInt(tokens.take().replace(".", ""))
                : 0;
        draft.add(List.of(name), from, to, text, decimals);
      } else {
        add(name, informat(tokens, text));
      }
    }
  }

  /** Such as (a b x1-x3) ($2. 4*1.). The informats are used again if there are more names. */
  private void group(Tokens tokens) {
    List<String> names = new ArrayList<>();
    while (!tokens.accept(")")) {
      String name = tokens.name();
      names.addAll(tokens.accept("-") ? LayoutDraft.range(name, tokens.name()) : List.of(name));
      LayoutDraft.limit(names.size());
    }
    List<Informat> informats = new ArrayList<>();
    tokens.expect("(");
    do {
      int times = 1;
      if (tokens.isWhole()) {
        times = Math.max(1, tokens.whole());
        tokens.expect("*");
      }
      LayoutDraft.limit((long) informats.size() + times);
      informats.addAll(Collections.nCopies(times, informat(tokens, tokens.accept("$"))));
      tokens.accept(",");
    } while (!tokens.accept(")"));
    for (int k = 0; k < names.size(); k++) {
      add(names.get(k), informats.get(k % informats.size()));
    }
  }

  private void add(String name, Informat informat) {
    draft.add(
        List.of(name),
        draft.column,
        draft.column + informat.width() - 1,
        informat.text(),
        informat.decimals());
  }

  /** Dates are left as text. Packed and zoned numbers are refused. */
  private static Informat informat(Tokens tokens, boolean text) {
    Matcher informat = INFORMAT.matcher(tokens.peek());
    String kind = informat.matches() ? Table.fold(informat.group(1)) : "none";
    boolean date = kind.matches("date(time)?|time|mmddyy|ddmmyy|yymmdd|monyy");
    if (!date && !kind.matches(text ? "|f|char" : "|f|e|best|comma")) {
      throw tokens.unexpected("positions or a plain informat");
    }
    tokens.take();
    return new Informat(
        Integer.parseInt(informat.group(2)),
        text || date,
        informat.group(3).isEmpty() ? 0 : Integer.parseInt(informat.group(3)));
  }
}
