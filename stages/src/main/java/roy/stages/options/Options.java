package roy.stages.options;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Spelling;
import roy.stages.contract.Place;

/**
 * One table of a study file. A getter that meets a wrong value records an error and gives the
 * default, so that reading goes on and finds the other errors too. {@link #finish} then reports
 * each key that no getter asked for.
 */
public final class Options {
  private final String path;
  private final Setting table;
  private final Problems problems;
  private final Set<String> asked = new LinkedHashSet<>();
  private final Set<String> inherited = new HashSet<>();
  private boolean abandoned;
  private final List<Options> nested = new ArrayList<>();

  public Options(String path, Setting table, Problems problems) {
    this.path = path;
    this.table = table;
    this.problems = problems;
  }

  public Place place() {
    return table.place();
  }

  public Place place(String key) {
    return find(key).map(Setting::place).orElse(table.place());
  }

  /** A key's full name, such as model.returns.choice; for the empty key, the table's. */
  public String path(String key) {
    return path.isEmpty() || key.isEmpty() ? path + key : path + "." + key;
  }

  public boolean has(String key) {
    return find(key).isPresent();
  }

  /** Whether the key is set to a list in brackets. */
  public boolean isList(String key) {
    return find(key).filter(setting -> setting.items() != null).isPresent();
  }

  /** Records a warning; the message follows the key's full name. */
  public void warn(String key, String message) {
    problems.warn(path(key) + " " + message);
  }

  /** All keys, in their written order. */
  public List<String> keys() {
    return List.copyOf(table.children().keySet());
  }

  /** Records an error; the message follows the key's full name. */
  public void error(String key, String message) {
    problems.error(place(key), path(key) + " " + message);
  }

  /** Marks keys that come from a model which this one extends. */
  public void inherit(Collection<String> keys) {
    inherited.addAll(keys);
  }

  /** Warns that the key does nothing, if it was written here. */
  public void noEffect(String key, String because) {
    if (has(key) && !inherited.contains(key)) {
      problems.warn(path(key) + " has no effect, because " + because + ".");
    }
  }

  /** Whether the key is set; it is an error if not. */
  public boolean require(String key) {
    if (!has(key)) {
      error(key, "is missing.");
    }
    return has(key);
  }

  public Optional<String> text(String key) {
    return find(key).flatMap(setting -> text(key, setting));
  }

  public String text(String key, String fallback) {
    return text(key).orElse(fallback);
  }

  public Optional<String> requiredText(String key) {
    return require(key) ? text(key) : Optional.empty();
  }

  /** A required text, parsed by a function that refuses it with a {@link DataException}. */
  public <T> Optional<T> parsed(String key, Function<String, T> parser) {
    try {
      return requiredText(key).map(parser);
    } catch (DataException e) {
      error(key, String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  /** Whether the key is set to exactly this word. */
  public boolean is(String key, String word) {
    return find(key).filter(setting -> setting.value().equals(word)).isPresent();
  }

  public boolean flag(String key, boolean fallback) {
    return find(key)
        .flatMap(
            s ->
                s.value() instanceof Boolean flag
                    ? Optional.of(flag)
                    : wrong(key, s, "true or false"))
        .orElse(fallback);
  }

  public long integer(String key, long fallback, long least, long most) {
    Supplier<String> wanted =
        () ->
            "a whole number"
                + (least == Long.MIN_VALUE
                    ? ""
                    : " from " + least + " to " + Numbers.count((double) most));
    return find(key)
        .flatMap(
            s ->
                s.value() instanceof Long n && n >= least && n <= most
                    ? Optional.of(n)
                    : wrong(key, s, wanted.get()))
        .orElse(fallback);
  }

  public double number(String key, double fallback) {
    return number(key, fallback, n -> true, "a number");
  }

  public double positive(String key, double fallback) {
    return number(key, fallback, n -> n > 0, "a positive number");
  }

  public double number(String key, double fallback, DoublePredicate valid, String wanted) {
    return find(key).flatMap(setting -> number(key, setting, valid, wanted)).orElse(fallback);
  }

  /** A list of texts. A single one may stand without brackets. */
  public List<String> texts(String key) {
    return items(key).stream().flatMap(item -> text(key, item).stream()).toList();
  }

  public List<Double> numbers(String key) {
    return items(key).stream()
        .flatMap(item -> number(key, item, n -> true, "a list of numbers").stream())
        .toList();
  }

  /** The items of a list as they are, or a single value as a list of one. */
  public List<Setting> items(String key) {
    return find(key).map(s -> s.items() == null ? List.of(s) : s.items()).orElse(List.of());
  }

  /** One of an enum's constants, written in lower case. */
  public <E extends Enum<E>> E choice(String key, E fallback) {
    List<E> constants = List.of(fallback.getDeclaringClass().getEnumConstants());
    List<String> names = constants.stream().map(c -> c.name().toLowerCase(Locale.ROOT)).toList();
    return text(key)
        .filter(word -> isOneOf(key, word, names))
        .map(word -> constants.get(names.indexOf(word)))
        .orElse(fallback);
  }

  /** Whether a word is among the valid ones; it is an error if not. */
  public boolean isOneOf(String key, String word, Collection<String> valid) {
    if (!valid.contains(word)) {
      error(key, "cannot be \"" + word + "\"." + Spelling.hint(word, valid));
    }
    return valid.contains(word);
  }

  /** A table within this one. It is empty if it is not set. */
  public Options table(String key) {
    return nest(key, find(key).orElse(Setting.table(place(), Map.of())));
  }

  public List<Options> tables(String key) {
    return items(key).stream().map(item -> nest(key, item)).toList();
  }

  /** Lets all keys pass, when an earlier error means that they cannot be judged. */
  public void abandon() {
    abandoned = true;
  }

  /** Whether a getter has asked for the key. */
  public boolean wasRead(String key) {
    return asked.contains(key);
  }

  public Setting setting() {
    return table;
  }

  /**
   * The same table with other settings, such as one cell of a grid. It answers for its own keys.
   */
  public Options variant(Setting changed) {
    Options variant = new Options(path, changed, problems);
    variant.inherit(inherited);
    nested.add(variant);
    return variant;
  }

  /** Reports the keys that nobody asked for, here and in the tables within. */
  public void finish() {
    List<String> known = List.copyOf(asked);
    for (String key : keys()) {
      if (!known.contains(key) && !abandoned) {
        error(key, "is not an option." + Spelling.hint(key, known));
      }
    }
    nested.forEach(Options::finish);
  }

  /** Whether the key is set to a table. */
  public boolean isTable(String key) {
    return find(key).filter(setting -> setting.entries() != null).isPresent();
  }

  /** The items of a list as tables. A text stands for a table that has it under the given key. */
  public List<Options> tables(String key, String shorthand) {
    return items(key).stream()
        .map(
            item ->
                nest(
                    key,
                    item.value() instanceof String
                        ? Setting.table(item.place(), Map.of(shorthand, item))
                        : item))
        .toList();
  }

  private Optional<Setting> find(String key) {
    if (!key.isEmpty()) {
      asked.add(key);
    }
    return Optional.ofNullable(table.children().get(key));
  }

  private Options nest(String key, Setting setting) {
    if (setting.entries() == null) {
      problems.error(setting.place(), path(key) + " must be a table, not " + setting.shown() + ".");
    }
    Options options =
        new Options(path(key), setting, setting.entries() == null ? new Problems() : problems);
    nested.add(options);
    return options;
  }

  private Optional<String> text(String key, Setting setting) {
    return setting.value() instanceof String text
        ? Optional.of(text)
        : wrong(key, setting, "text in quotes");
  }

  private Optional<Double> number(
      String key, Setting setting, DoublePredicate valid, String wanted) {
    return setting.value() instanceof Number n
            && Double.isFinite(n.doubleValue())
            && valid.test(n.doubleValue())
        ? Optional.of(n.doubleValue())
        : wrong(key, setting, wanted);
  }

  private <T> Optional<T> wrong(String key, Setting setting, String wanted) {
    problems.error(
        setting.place(), path(key) + " must be " + wanted + ", not " + setting.shown() + ".");
    return Optional.empty();
  }

  /** Named tables in their written order. A list of names stands for tables that are empty. */
  public Map<String, Options> entries(String key) {
    Map<String, Options> entries = new LinkedHashMap<>();
    if (find(key).filter(setting -> setting.entries() == null).isPresent()) {
      texts(key)
          .forEach(
              name ->
                  entries.put(name, nest(key + "." + name, Setting.table(place(key), Map.of()))));
    } else {
      Options all = table(key);
      all.keys().forEach(name -> entries.put(name, all.table(name)));
    }
    return entries;
  }
}
