package roy.stages.clean;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Table;

/** A token of SQL. Comments and white space are not tokens. */
record SqlToken(Kind kind, String text) implements Serializable {
  enum Kind {
    WORD,
    QUOTED_NAME,
    STRING,
    NUMBER,
    SYMBOL
  }

  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_$]*+");
  private static final Pattern NUMBER =
      Pattern.compile(
          "0[xX]\\p{XDigit}++|(\\d[\\d_]*+\\.?+[\\d_]*+|\\.\\d[\\d_]*+)([eE][-+]?\\d++)?");
  private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$[\\p{L}_]*+\\$");
  private static final Pattern SYMBOL =
      Pattern.compile("::|:=|(?:(?!--|/\\*)[-+*/<>=~!@#%^&|]){1,8}|(?s:.)");

  static List<SqlToken> split(String sql) {
    List<SqlToken> tokens = new ArrayList<>();
    for (int at = 0; at < sql.length(); ) {
      char c = sql.charAt(at);
      if (Character.isWhitespace(c) || Character.isSpaceChar(c)) {
        at++;
      } else if (sql.startsWith("--", at)) {
        at = sql.indexOf('\n', at) < 0 ? sql.length() : sql.indexOf('\n', at);
      } else if (sql.startsWith("/*", at)) {
        at = endOfComment(sql, at);
      } else {
        SqlToken token = next(sql, at);
        tokens.add(token);
        at += token.text.length();
      }
    }
    return tokens;
  }

  private static SqlToken next(String sql, int at) {
    char c = sql.charAt(at);
    if (c == '"' || c == '\'') {
      return new SqlToken(
          c == '"' ? Kind.QUOTED_NAME : Kind.STRING, sql.substring(at, endOfQuote(sql, at, false)));
    }
    if (sql.regionMatches(true, at, "e'", 0, 2)) {
      return new SqlToken(Kind.STRING, sql.substring(at, endOfQuote(sql, at + 1, true)));
    }
    Optional<String> dollars = match(DOLLAR_QUOTE, sql, at);
    if (dollars.isPresent()) {
      int end = sql.indexOf(dollars.get(), at + dollars.get().length());
      return new SqlToken(
          Kind.STRING, sql.substring(at, closed(end, "quote") + dollars.get().length()));
    }
    return match(WORD, sql, at)
        .map(text -> new SqlToken(Kind.WORD, text))
        .or(() -> match(NUMBER, sql, at).map(text -> new SqlToken(Kind.NUMBER, text)))
        .orElseGet(() -> new SqlToken(Kind.SYMBOL, match(SYMBOL, sql, at).orElseThrow()));
  }

  private static Optional<String> match(Pattern pattern, String sql, int at) {
    Matcher matcher = pattern.matcher(sql).region(at, sql.length());
    return matcher.lookingAt() ? Optional.of(matcher.group()) : Optional.empty();
  }

  private static int endOfQuote(String sql, int start, boolean backslashes) {
    char quote = sql.charAt(start);
    for (int at = start + 1; at < sql.length(); at++) {
      boolean doubled =
          sql.charAt(at) == quote && at + 1 < sql.length() && sql.charAt(at + 1) == quote;
      if (doubled || (backslashes && sql.charAt(at) == '\\')) {
        at++;
      } else if (sql.charAt(at) == quote) {
        return at + 1;
      }
    }
    return closed(-1, "quote");
  }

  private static int endOfComment(String sql, int start) {
    int depth = 0;
    for (int at = start; at < sql.length(); at++) {
      if (sql.startsWith("/*", at) || sql.startsWith("*/", at)) {
        depth += sql.charAt(at++) == '/' ? 1 : -1;
        if (depth == 0) {
          return at + 1;
        }
      }
    }
    return closed(-1, "comment");
  }

  private static int closed(int end, String what) {
    if (end < 0) {
      throw new DataException("has a %s that never closes.", what);
    }
    return end;
  }

  /** The token at a place, or an empty one outside the list. */
  static SqlToken at(List<SqlToken> tokens, int place) {
    return place >= 0 && place < tokens.size() ? tokens.get(place) : new SqlToken(Kind.SYMBOL, "");
  }

  /** The place of the bracket that closes the one at {@code open}, or else the end. */
  static int closing(List<SqlToken> tokens, int open) {
    int depth = 0;
    for (int place = open; place < tokens.size(); place++) {
      depth += tokens.get(place).depthChange();
      if (depth == 0) {
        return place;
      }
    }
    return tokens.size();
  }

  static String join(List<SqlToken> tokens) {
    StringBuilder sql = new StringBuilder();
    for (int i = 0; i < tokens.size(); i++) {
      SqlToken before = at(tokens, i - 1);
      boolean tight =
          i == 0
              || before.is("(", ".", "[", "::")
              || tokens.get(i).is(")", ",", "]", "::")
              || (tokens.get(i).is("(")
                  && before.kind == Kind.WORD
                  && !before.is("as", "in", "and", "or", "not", "from", "over"))
              || (tokens.get(i).is(".") && before.kind != Kind.NUMBER);
      sql.append(tight ? "" : " ").append(tokens.get(i).text);
    }
    return sql.toString();
  }

  int depthChange() {
    return is("(", "[", "{") ? 1 : is(")", "]", "}") ? -1 : 0;
  }

  /** Whether it is one of these keywords or symbols, given in lower case. */
  boolean is(String... words) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && List.of(words).contains(Table.fold(text));
  }

  boolean isName() {
    return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
  }

  /** The name that it stands for, in lower case. */
  String name() {
    return Table.fold(
        kind == Kind.QUOTED_NAME
            ? text.substring(1, text.length() - 1).replace("\"\"", "\"")
            : text);
  }
}
