package roy.provenance;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;

/** Says in words why a stage's key is not the one that it had. */
public final class KeyDifference {
  private static final int MOST_NAMED = 4;
  private static final int LONGEST_VALUE = 40;

  private KeyDifference() {}

  public static String between(Map<String, String> before, Map<String, String> after) {
    SortedSet<String> changed = new TreeSet<>(before.keySet());
    changed.addAll(after.keySet());
    changed.removeIf(name -> Objects.equals(before.get(name), after.get(name)));
    List<String> reasons = new ArrayList<>();
    for (StageKey.Kind kind : StageKey.Kind.values()) {
      String prefix = kind.label() + " ";
      List<String> names =
          changed.stream()
              .filter(n -> n.startsWith(prefix))
              .map(n -> n.substring(prefix.length()))
              .toList();
      if (names.isEmpty()) {
        continue;
      }
      switch (kind) {
        case FILE -> reasons.add("file changed");
        case SEED -> reasons.add("seed changed");
        case INPUT -> reasons.addAll(inputs(names));
        case OPTION, LIBRARY ->
            names.stream()
                .limit(MOST_NAMED)
                .forEach(name -> reasons.add(value(prefix + name, before, after)));
        case CLASS, TEMPLATE -> reasons.add(prefix + some(names) + " changed");
      }
    }
    return reasons.isEmpty() ? "its result is no longer in the store" : String.join("; ", reasons);
  }

  private static List<String> inputs(List<String> names) {
    List<String> reasons = new ArrayList<>();
    for (String table : names.stream().filter(name -> !name.contains("/")).toList()) {
      List<String> columns =
          names.stream()
              .filter(n -> n.startsWith(table + "/"))
              .map(n -> n.substring(table.length() + 1))
              .toList();
      reasons.add(
          "input " + table + " changed" + (columns.isEmpty() ? "" : " in " + some(columns)));
    }
    return reasons.size() <= MOST_NAMED
        ? reasons
        : List.of(reasons.get(0) + ", as did " + (reasons.size() - 1) + " more inputs");
  }

  private static String value(String name, Map<String, String> before, Map<String, String> after) {
    String was = before.getOrDefault(name, "");
    String is = after.getOrDefault(name, "");
    return Math.max(was.length(), is.length()) > LONGEST_VALUE
        ? name + " changed"
        : name
            + " changed from "
            + (was.isEmpty() ? "nothing" : was)
            + " to "
            + (is.isEmpty() ? "nothing" : is);
  }

  private static String some(List<String> names) {
    return names.size() <= MOST_NAMED
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, MOST_NAMED))
            + " and "
            + (names.size() - MOST_NAMED)
            + " more";
  }
}
