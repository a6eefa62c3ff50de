package roy.data.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;

/** The names that a file's columns get, and which of them are read. */
final class Selection {
  private static final int MOST_LISTED = 8;

  private final List<String> names = new ArrayList<>();
  private final boolean[] read;

  /**
   * Columns whose names are the same but for case are all numbered. If one kept its name, a formula
   * that meant the other would get it in silence.
   */
  Selection(List<String> written, ReadOptions options, Remarks remarks) {
    read = new boolean[Limits.columns(written.size())];
    ColumnPatterns wanted = new ColumnPatterns(options.columns());
    Map<String, Integer> counts = new HashMap<>();
    written.forEach(name -> counts.merge(Table.fold(name), 1, Integer::sum));
    Set<String> taken = new HashSet<>(counts.keySet());
    Map<String, Integer> numbers = new HashMap<>();
    List<String> renamed = new ArrayList<>();
    // Names that differ by case get their numbers in a fixed order, so that they agree among files.
    String[] given = new String[written.size()];
    for (int j :
        IntStream.range(0, given.length)
            .boxed()
            .sorted(Comparator.comparing(written::get).reversed())
            .toList()) {
      String own = written.get(j);
      String name = own;
      if (counts.getOrDefault(Table.fold(own), 1) > 1) {
        do {
          name = own + "_" + numbers.merge(Table.fold(own), 1, Integer::sum);
        } while (!taken.add(Table.fold(name)));
      }
      given[j] = name;
    }
    for (int j = 0; j < given.length; j++) {
      read[j] = options.columns().isEmpty() || wanted.has(given[j]);
      if (read[j] && !given[j].equals(written.get(j))) {
        renamed.add(given[j]);
      }
      names.add(given[j]);
    }
    if (!options.part()) {
      options.requireColumns(names);
    }
    if (IntStream.range(0, read.length).noneMatch(this::reads) && read.length > 0) {
      throw new DataException("The file has none of the columns that the option columns names.");
    }
    if (!renamed.isEmpty()) {
      remarks.warn(
          "Some columns have the same name (case does not count), so they are numbered: "
              + String.join(", ", renamed.subList(0, Math.min(MOST_LISTED, renamed.size())))
              + (renamed.size() > MOST_LISTED ? " and more." : "."));
    }
  }

  String name(int column) {
    return names.get(column);
  }

  boolean reads(int column) {
    return read[column];
  }

  /** The table of those that are read, given a way to finish each. */
  Table table(IntFunction<Column> finish) {
    return Table.of(IntStream.range(0, read.length).filter(this::reads).mapToObj(finish).toList());
  }
}
