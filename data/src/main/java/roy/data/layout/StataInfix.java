package roy.data.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Labels;

/**
 * Reads the columns of Stata's {@code infix}, from a dictionary or from a do-file such as those of
 * IPUMS and the PSID.
 */
final class StataInfix {
  private static final Pattern COMMAND =
      Pattern.compile("(?s)(?:qui\\w*:?\\s+)?infix\\s(.*?)\\busing\\b(.*)");
  private static final Pattern SCALING =
      Pattern.compile("(?:qui\\w*\\s+)?replace\\s+(\\w+)\\s*=\\s*\\1\\s*/\\s*1(0{1,15})");
  private static final Pattern CHANGE =
      Pattern.compile("(?s)(?:qui\\w*\\s+)?(replace|recode|mvdecode|drop|keep|ren|rename)\\s.*");

  private StataInfix() {}

  static LayoutDraft columns(String text) {
    LayoutDraft draft = new LayoutDraft();
    Tokens tokens = new Tokens(text, "infix command", StataDictionary.WORD);
    while (tokens.hasNext()) {
      if (tokens.accept("/")) {
        draft.moveToLine(draft.line() + 1);
      } else if (!tokens.isWhole()) {
        variable(tokens, draft);
      } else {
        int number = tokens.whole();
        if (tokens.accept(":")) {
          draft.moveToLine(number);
        } else if (tokens.accept("lines")) {
          draft.lines = Math.max(draft.lines, number);
        } else if (tokens.peek().startsWith("first")) {
          tokens.take();
          draft.skip = Math.max(0, number - 1);
        } else {
          throw tokens.unexpected("\"lines\" or \"firstlineoffile\"");
        }
      }
    }
    return draft;
  }

  private static void variable(Tokens tokens, LayoutDraft draft) {
    boolean text = tokens.peek().matches(StataDictionary.TYPE) && tokens.take().startsWith("str");
    List<String> names = new ArrayList<>();
    do {
      String name = tokens.name();
      names.addAll(tokens.accept("-") ? LayoutDraft.range(name, tokens.name()) : List.of(name));
      LayoutDraft.limit(names.size());
    } while (tokens.isName());
    int from = tokens.whole();
    if (tokens.accept(":")) {
      draft.moveToLine(from);
      from = tokens.whole();
    }
    draft.add(names, from, tokens.accept("-") ? tokens.whole() : from, text, 0);
  }

  static Optional<Layout> parseDoFile(String text) {
    if (!text.contains("infix")) {
      return Optional.empty();
    }
    List<String> commands = commands(text);
    List<Matcher> readers =
        commands.stream().map(COMMAND::matcher).filter(Matcher::matches).toList();
    if (readers.isEmpty()) {
      return Optional.empty();
    }
    if (readers.size() > 1) {
      throw new DataException(
          "The do-file has several infix commands. For a hierarchical IPUMS extract, use its DDI codebook (.xml).");
    }
    LayoutDraft draft = columns(readers.get(0).group(1));
    Map<String, Integer> decimals = new HashMap<>();
    if (readers.get(0).group(2).replaceAll("\"[^\"]*\"", "").matches("(?s).*\\s(if|in)\\s.*")) {
      draft.changes("a condition on infix");
    }
    int depth = 0;
    for (String command : commands) {
      Matcher scaling = SCALING.matcher(command);
      Matcher change = CHANGE.matcher(command);
      depth += command.endsWith("{") ? 1 : command.equals("}") ? -1 : 0;
      if (depth == 0 && scaling.matches()) {
        decimals.merge(scaling.group(1), scaling.group(2).length(), Integer::sum);
      } else if (change.matches() && change.group(1).startsWith("ren")) {
        draft.renames("rename");
      } else if (command.matches("(?s)mvdecode.*|replace\\s+\\w+\\s*=\\s*\\.[a-z]?\\s+if\\b.*")) {
        draft.marksMissing = true;
      } else if (change.matches()) {
        draft.changes(change.group(1));
      }
    }
    draft.fields.replaceAll(
        f ->
            new Field(
                f.name(),
                f.line(),
                f.from(),
                f.to(),
                f.text(),
                decimals.getOrDefault(f.name(), 0),
                f.records()));

    labels(commands, draft.labels);
    return Optional.of(draft.build());
  }

  /** Without comments, and split at line ends or, after {@code #delimit ;}, at semicolons. */
  private static List<String> commands(String text) {
    Matcher piece =
        Pattern.compile(
                "\"[^\"\\n]*+\"|/\\*(?s:.*?)(?:\\*/|\\z)|///[^\\n]*+\\n|//[^\\n]*+|#d\\w*+[^\\n]*+|[^\"/#;\\n]++|(?s:.)")
            .matcher(text.replace("`\"", "\"").replace("\"'", "\""));
    List<String> commands = new ArrayList<>();
    StringBuilder command = new StringBuilder();
    String delimiter = "\n";
    while (piece.find()) {
      String found = piece.group();
      if (found.startsWith("#d")) {
        delimiter = found.contains(";") ? ";" : "\n";
      } else if (found.equals(delimiter)) {
        commands.add(command.toString().strip());
        command.setLength(0);
      } else {
        command.append(found.startsWith("/*") || found.startsWith("//") ? " " : found);
      }
    }
    commands.add(command.toString().strip());
    return commands;
  }

  private static void labels(List<String> commands, Labels labels) {
    Labels sets = new Labels();
    Map<String, String> setOf = new HashMap<>();
    for (String command :
        commands.stream().filter(text -> text.matches("(?s)lab(el)?\\s.*")).toList()) {
      Tokens tokens = new Tokens(command, "label command", StataDictionary.WORD);
      tokens.take();
      String kind = tokens.take();
      String name = tokens.take();
      if (kind.startsWith("var")) {
        labels.putColumn(name, tokens.quoted());
      } else if (kind.startsWith("val")) {
        setOf.put(name, tokens.take());
      }
      while (kind.startsWith("de") && (tokens.isNumber() || tokens.peek().equals("-"))) {
        double sign = tokens.accept("-") ? -1 : 1;
        if (tokens.isNumber()) {
          sets.putValue(name, sign * Double.parseDouble(tokens.take()), tokens.quoted());
        }
      }
    }
    setOf.forEach((column, set) -> labels.copy(sets, set, column));
  }
}
