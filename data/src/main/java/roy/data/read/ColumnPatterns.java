package roy.data.read;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;

/** The columns that an option lists. Case does not count, and a star stands for any characters. */
final class ColumnPatterns {
  private final Set<String> folded = new HashSet<>();
  private final List<String> starred;

  ColumnPatterns(Collection<String> patterns) {
    patterns.forEach(pattern -> folded.add(Table.fold(pattern)));
    starred = patterns.stream().filter(pattern -> pattern.contains("*")).toList();
  }

  boolean has(String column) {
    return folded.contains(Table.fold(column))
        || starred.stream().anyMatch(pattern -> matches(pattern, column));
  }

  static boolean matches(String pattern, String column) {
    String name = Table.fold(column);
    String[] parts = Table.fold(pattern).split("\\*", -1);
    int at = name.startsWith(parts[0]) ? parts[0].length() : -1;
    for (int k = 1; k < parts.length - 1 && at >= 0; k++) {
      int found = name.indexOf(parts[k], at);
      at = found < 0 ? -1 : found + parts[k].length();
    }
    String last = parts[parts.length - 1];
    return parts.length == 1
        ? at == name.length()
        : at >= 0 && name.endsWith(last) && at + last.length() <= name.length();
  }

  static void require(String option, Collection<String> patterns, List<String> present) {
    ColumnPatterns known = new ColumnPatterns(patterns.isEmpty() ? List.of() : present);
    for (String pattern : patterns) {
      if (!pattern.equals("*")
          && !known.folded.contains(Table.fold(pattern))
          && present.stream().noneMatch(name -> matches(pattern, name))) {
        throw new DataException(
            "The option %s names \"%s\", but there is no such column.%s",
            option, pattern, Spelling.hint(pattern, present));
      }
    }
  }
}
