package roy.pipelines.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import roy.data.Numbers;
import roy.data.layout.Field;
import roy.data.read.ReadOptions;
import roy.stages.options.Options;
import roy.stages.options.Setting;

/** Reads the options of a source that say how its file is read. */
public final class ReadingOptions {
  private static final Pattern POSITIONS =
      Pattern.compile("\\s*(\\d{1,8})\\s*(?:-\\s*(\\d{1,8})\\s*)?");

  private ReadingOptions() {}

  /** {@code part} says whether the file is one of several. */
  public static ReadOptions read(Options options, boolean part) {
    String delimiter = options.text("delimiter", "");
    if (delimiter.length() > 1
        ? !Set.of("tab", "whitespace").contains(delimiter)
        : delimiter.matches("[\"\r\n]")) {
      options.error("delimiter", "must be one character, \"tab\" or \"whitespace\".");
    }
    String decimal =
        options
            .text("decimal")
            .filter(mark -> options.isOneOf("decimal", mark, List.of(".", ",")))
            .orElse("");
    Map<String, ReadOptions.Codes> byColumn = new TreeMap<>();
    boolean keyed = isTable(options, "missing");
    if (keyed) {
      Options table = options.table("missing");
      table.keys().forEach(column -> byColumn.put(column, codes(table, column)));
    }
    ReadOptions.Codes everywhere =
        keyed ? new ReadOptions.Codes(List.of(), List.of()) : codes(options, "missing");
    boolean numberedSheet =
        options.items("sheet").stream().anyMatch(sheet -> sheet.value() instanceof Long);
    return new ReadOptions(
        options.text("encoding", ""),
        delimiter,
        decimal,
        (int) options.integer("skip", -1, 0, 1_000_000),
        options.texts("names"),
        sorted(options, "text"),
        everywhere.numbers(),
        everywhere.words(),
        options.text("member", ""),
        numberedSheet
            ? Long.toString(options.integer("sheet", 1, 1, 100_000))
            : options.text("sheet", ""),
        options.text("object", ""),
        (int) options.integer("footer", -1, 0, 100_000),
        options.has("multiline") ? Boolean.toString(options.flag("multiline", true)) : "",
        positions(options.table("positions")),
        options.text("record", ""),
        sorted(options, "columns"),
        sorted(options, "numbers"),
        byColumn,
        part);
  }

  private static boolean isTable(Options options, String key) {
    return options.items(key).size() == 1 && options.items(key).get(0).entries() != null;
  }

  private static List<String> sorted(Options options, String key) {
    return options.texts(key).stream().sorted().toList();
  }

  private static ReadOptions.Codes codes(Options options, String key) {
    SortedSet<Double> numbers = new TreeSet<>();
    SortedSet<String> words = new TreeSet<>();
    for (Setting code : options.items(key)) {
      if (code.value() instanceof Number number) {
        numbers.add(number.doubleValue());
      } else if (code.value() instanceof String word) {
        boolean numeric = word.matches("-?\\d{1,15}(\\.\\d+)?");
        if (numeric) {
          numbers.add(Double.valueOf(word));
        }
        if (!numeric || !Numbers.exact(Double.parseDouble(word)).equals(word)) {
          words.add(word.strip());
        }
      } else {
        options.error(key, "must be a list of numbers and words.");
      }
    }
    return new ReadOptions.Codes(List.copyOf(numbers), List.copyOf(words));
  }

  /** In the order in which they lie in the file. */
  private static List<Field> positions(Options all) {
    List<Field> fields = new ArrayList<>();
    for (String name : all.keys()) {
      boolean brief = !isTable(all, name);
      Options own = brief ? all : all.table(name);
      String key = brief ? name : "at";
      int decimals = brief ? 0 : (int) own.integer("decimals", 0, 0, Field.MOST_DECIMALS);
      int line = brief ? 1 : (int) own.integer("line", 1, 1, Field.MOST_LINES);
      Matcher at =
          POSITIONS.matcher(
              own.items(key).stream()
                  .map(item -> item.value().toString())
                  .collect(Collectors.joining("-")));
      int from = at.matches() ? Integer.parseInt(at.group(1)) : 0;
      int to = from > 0 && at.group(2) != null ? Integer.parseInt(at.group(2)) : from;
      if (from < 1 || to < from || to > Field.LAST_POSITION) {
        own.error(key, "must be a position from 1, or the first and the last, as in \"4-7\".");
      } else {
        fields.add(new Field(name, line, from, to, false, decimals, List.of()));
      }
    }
    fields.sort(
        Comparator.comparingInt(Field::line)
            .thenComparingInt(Field::from)
            .thenComparing(Field::name));
    return fields;
  }
}
