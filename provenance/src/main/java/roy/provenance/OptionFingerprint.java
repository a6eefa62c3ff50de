package roy.provenance;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import roy.data.Canonical;
import roy.data.Numbers;
import roy.data.RecordFields;

/**
 * Lists the options of a stage, which are the components of its record. They are found by
 * reflection, so none can be forgotten, and defaults are there like any other value.
 */
public final class OptionFingerprint {
  private static final Map<String, String> SPELT = new ConcurrentHashMap<>();

  private OptionFingerprint() {}

  /**
   * By name as a study file spells it. A nested record's components stand under their own names
   * where those are unique, so that a reason says "bandwidth" and not where the code keeps it.
   */
  public static Map<String, String> of(Record options) {
    Map<String, String> byPath = new TreeMap<>();
    flatten("", options, byPath);
    Map<String, Long> uses =
        byPath.keySet().stream()
            .collect(Collectors.groupingBy(OptionFingerprint::last, Collectors.counting()));
    Map<String, String> named = new TreeMap<>(Map.of("stage", options.getClass().getSimpleName()));
    byPath.forEach(
        (path, value) ->
            named.put(uses.getOrDefault(last(path), 0L) == 1 ? last(path) : path, value));
    return named;
  }

  private static String spell(String component) {
    return component.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
  }

  private static String last(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  private static void flatten(String prefix, Record record, Map<String, String> into) {
    RecordFields.of(record)
        .forEach(
            (name, value) -> {
              String path = prefix + SPELT.computeIfAbsent(name, OptionFingerprint::spell);
              if (value instanceof Record nested && !(value instanceof Canonical)) {
                into.put(path, nested.getClass().getSimpleName());
                flatten(path + ".", nested, into);
              } else {
                into.put(path, value instanceof String text ? text : text(value));
              }
            });
  }

  private static String text(Object value) {
    if (value instanceof Canonical canonical) {
      return text(canonical.canonical());
    } else if (value instanceof String text) {
      return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    } else if (value instanceof Double number) {
      return Numbers.exact(number);
    } else if (value instanceof Enum<?> constant) {
      return constant.name().toLowerCase(Locale.ROOT);
    } else if (value instanceof Integer || value instanceof Long || value instanceof Boolean) {
      return value.toString();
    } else if (value instanceof List<?> list) {
      return list.stream().map(OptionFingerprint::text).collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(e -> text(e.getKey()) + " = " + text(e.getValue()))
          .sorted()
          .collect(Collectors.joining(", ", "{", "}"));
    } else if (value instanceof Record record) {
      return record.getClass().getSimpleName() + text(RecordFields.of(record));
    }
    throw new IllegalArgumentException("a stage cannot have an option of " + value.getClass());
  }

  /** The classes of the record and of the records within it, whose code the stage can call. */
  public static Set<Class<?>> classes(Object options) {
    Set<Class<?>> classes = new HashSet<>();
    Collection<?> inner = List.of();
    if (options instanceof Record record) {
      classes.add(record.getClass());
      inner = RecordFields.of(record).values();
    } else if (options instanceof List<?> list) {
      inner = list;
    } else if (options instanceof Map<?, ?> map) {
      inner = map.values();
    }
    inner.forEach(value -> classes.addAll(classes(value)));
    return classes;
  }
}
