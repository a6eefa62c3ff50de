package roy.data.layout;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;

/** Reads the DATA LIST or the GET DATA of an SPSS set-up file, and its labels. */
final class SpssSetup {
  private static final String WORD = "[\\p{L}_@#$][\\p{L}\\d_@#$]*+(?:\\.[\\p{L}\\d_@#$]++)*+";
  private static final Pattern COMMAND =
      Pattern.compile(
          "(?i)\\h*+(data\\h+list|get\\h+data|var(?:iables?)?\\h+lab(?:els?)?|(?:add\\h+)?val(?:ues?)?\\h+lab(?:els?)?|missing\\h+val(?:ues?)?|recode|compute|select\\h+if|if(?=\\h*\\()|rename\\h+var(?:iables?)?|file\\h+type|record\\h+type|formats|execute|save\\h+outfile)(?=[\\s/.(]|$)(.*)");
  private static final Pattern FORMAT = Pattern.compile("(?i)([a-z]*)(\\d{0,8})(?:\\.(\\d{1,2}))?");
  private static final Pattern COMMENT =
      Pattern.compile("(" + Tokens.QUOTED + ")|/\\*.*?(?:\\*/|$)");

  private record Command(String name, String body) {
    Tokens tokens() {
      return new Tokens(body, "DATA LIST", WORD);
    }
  }

  private final LayoutDraft draft = new LayoutDraft();

  private SpssSetup() {}

  static Optional<Layout> parse(String text) {
    List<Command> commands = commands(text);
    List<Command> lists =
        commands.stream()
            .filter(
                command ->
                    command.name().contains("data") && command.body().matches("(?s).*/.*\\d.*"))
            .toList();
    if (lists.isEmpty()) {
      return Optional.empty();
    }
    if (lists.size() > 1
        || commands.stream().anyMatch(command -> command.name().startsWith("record"))) {
      throw new DataException(
          "The set-up file has several lists of columns. Keep one; or for a hierarchical IPUMS extract, use its DDI codebook (.xml).");
    }
    SpssSetup setup = new SpssSetup();
    if (lists.get(0).name().startsWith("get")) {
      setup.getData(lists.get(0).tokens());
    } else {
      setup.dataList(lists.get(0).tokens());
    }
    for (Command command : commands) {
      if (command.name().contains("lab")) {
        setup.labels(command.tokens(), command.name().startsWith("var"));
      }
    }
    for (Command command : commands) {
      String name = command.name().toUpperCase(Locale.ROOT);
      if (name.startsWith("MISSING")
          || (name.equals("RECODE")
              && !Pattern.compile("(?i)=\\s*+(?!sysmis)").matcher(command.body()).find())) {
        setup.draft.marksMissing = true;
      } else if (name.startsWith("RENAME")) {
        setup.draft.renames(name);
      } else if (name.matches("RECODE|COMPUTE|IF|SELECT.*")) {
        setup.draft.changes(name);
      }
    }
    return Optional.of(setup.draft.build());
  }

  /** A command ends with a point at the end of a line, or where the next one starts. */
  private static List<Command> commands(String text) {
    List<Command> commands = new ArrayList<>();
    StringBuilder body = new StringBuilder();
    String name = "";
    for (String written : text.lines().toList()) {
      String line =
          (written.contains("/*") ? COMMENT.matcher(written).replaceAll("$1") : written)
              .stripTrailing();
      Matcher start = COMMAND.matcher(line);
      if (start.matches()) {
        commands.add(new Command(name, body.toString()));
        body.setLength(0);
        name = Table.fold(start.group(1));
        line = start.group(2);
      }
      boolean last = line.endsWith(".");
      if (!name.isEmpty()) {
        body.append(line, 0, line.length() - (last ? 1 : 0)).append('\n');
      }
      if (last && !name.isEmpty()) {
        commands.add(new Command(name, body.toString()));
        body.setLength(0);
        name = "";
      }
    }
    commands.add(new Command(name, body.toString()));
    return commands;
  }

  private void dataList(Tokens tokens) {
    while (tokens.hasNext() && !tokens.peek().equals("/")) {
      String word = Table.fold(tokens.take());
      tokens.accept("=");
      if (word.equals("free") || word.equals("list")) {
        throw notFixed();
      } else if (word.matches("rec(ords?)?") && tokens.isWhole()) {
        draft.lines = Math.max(1, tokens.whole());
      } else if (word.equals("skip")) {
        draft.skip = tokens.whole();
      }
    }
    for (int line = 0; tokens.hasNext(); ) {
      if (tokens.accept("/")) {
        line = tokens.isWhole() ? tokens.whole() : line + 1;
        if (tokens.hasNext()) {
          draft.moveToLine(line);
        }
      } else if (!tokens.accept(",")) {
        columns(tokens);
      }
    }
  }

  /** Its positions count from 0, and its formats imply no decimals. */
  private void getData(Tokens tokens) {
    while (tokens.hasNext() && !tokens.accept("variables")) {
      String word = Table.fold(tokens.take());
      tokens.accept("=");
      if (word.equals("delimited")) {
        throw notFixed();
      } else if (word.equals("fixcase")) {
        draft.lines = Math.max(1, tokens.whole());
      } else if (word.equals("firstcase")) {
        draft.skip = Math.max(0, tokens.whole() - 1);
      }
    }
    tokens.accept("=");
    while (tokens.hasNext()) {
      if (tokens.accept("/")) {
        draft.moveToLine(tokens.whole());
      } else {
        String name = tokens.name();
        int from = tokens.whole() + 1;
        tokens.expect("-");
        draft.add(List.of(name), from, tokens.whole() + 1, isText(format(tokens), tokens), 0);
      }
    }
  }

  private static DataException notFixed() {
    return new DataException(
        "The set-up file reads delimited text, and gives no positions. Leave it out, and name the columns with names = [...].");
  }

  private void columns(Tokens tokens) {
    List<String> names = new ArrayList<>();
    do {
      String name = tokens.name();
      names.addAll(tokens.accept("to") ? LayoutDraft.range(name, tokens.name()) : List.of(name));
      LayoutDraft.limit(names.size());
      tokens.accept(",");
    } while (tokens.isName());
    if (tokens.accept("(")) {
      fortranFormats(tokens, names.iterator());
      return;
    }
    int from = tokens.whole();
    int to = tokens.accept("-") ? tokens.whole() : from;
    boolean text = false;
    int decimals = 0;
    if (tokens.accept("(")) {
      if (tokens.isName()) {
        Matcher format = format(tokens);
        text = isText(format, tokens);
        decimals = format.group(3) == null ? 0 : Integer.parseInt(format.group(3));
        tokens.accept(",");
      }
      decimals = tokens.isWhole() ? tokens.whole() : decimals;
      tokens.expect(")");
    }
    draft.add(names, from, to, text, decimals);
  }

  /** Such as (F3.0, 2X, 3A5, T40, F6.2). */
  private void fortranFormats(Tokens tokens, Iterator<String> names) {
    while (!tokens.accept(")")) {
      int times = tokens.isWhole() ? tokens.whole() : 1;
      Matcher format = format(tokens);
      int width = format.group(2).isEmpty() ? 0 : Integer.parseInt(format.group(2));
      if (format.group(1).equalsIgnoreCase("x")) {
        draft.column += times;
      } else if (format.group(1).equalsIgnoreCase("t")) {
        draft.column = width;
      } else {
        for (int k = 0; k < times; k++) {
          if (!names.hasNext()) {
            throw tokens.unexpected("a name for each format");
          }
          draft.add(
              List.of(names.next()),
              draft.column,
              draft.column + width - 1,
              isText(format, tokens),
              format.group(3) == null ? 0 : Integer.parseInt(format.group(3)));
        }
      }
      tokens.accept(",");
    }
    if (names.hasNext()) {
      throw tokens.unexpected("a format for " + names.next());
    }
  }

  private static Matcher format(Tokens tokens) {
    Matcher format = FORMAT.matcher(tokens.peek());
    if (!tokens.isName() || !format.matches()) {
      throw tokens.unexpected("a format");
    }
    tokens.take();
    return format;
  }

  /** Dates are left as text. Packed and zoned numbers are refused. */
  private static boolean isText(Matcher format, Tokens tokens) {
    String kind = Table.fold(format.group(1));
    if (!kind.matches("[fnea]|comma|[aejs]?date(time)?|d?time|moyr|qyr")) {
      throw tokens.unexpected("a format other than " + format.group(1));
    }
    return !kind.matches("[fne]|comma");
  }

  /** What cannot be followed here is passed over, since no value depends on it. */
  private void labels(Tokens tokens, boolean ofColumns) {
    List<String> names = new ArrayList<>();
    boolean labelled = false;
    while (tokens.hasNext()) {
      if (tokens.isName()) {
        if (labelled) {
          names.clear();
        }
        labelled = false;
        names.add(tokens.take());
      } else if (ofColumns && tokens.isQuoted()) {
        String label = tokens.quoted();
        names.forEach(name -> draft.labels.putColumn(name, label));
        labelled = true;
      } else {
        String sign = tokens.accept("-") ? "-" : "";
        boolean value = tokens.isNumber() || tokens.isQuoted();
        boolean number = tokens.isNumber();
        String code = tokens.isQuoted() ? tokens.quoted().strip() : sign + tokens.take();
        labelled = true;
        if (value && tokens.isQuoted()) {
          String label = tokens.quoted();
          String shown = number ? Numbers.exact(Double.parseDouble(code)) : code;
          names.forEach(name -> draft.labels.putValue(name, shown, label));
        }
      }
    }
  }
}
