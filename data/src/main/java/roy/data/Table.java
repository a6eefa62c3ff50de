package roy.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Columns of equal length. As in SQL, names are matched without regard to case. */
public final class Table {
  private static final long LARGE_CELLS = 500_000;

  private final List<Column> columns;
  private final Map<String, Column> byName = new HashMap<>();

  private Table(List<Column> columns) {
    if (columns.isEmpty()) {
      throw new DataException("The table has no columns.");
    }
    this.columns = List.copyOf(columns);
    for (Column column : columns) {
      if (byName.put(fold(column.name()), column) != null) {
        throw new DataException(
            "Two columns are named \"%s\" (case does not count). Rename one.", column.name());
      }
      if (column.size() != columns.get(0).size()) {
        throw new IllegalArgumentException("column " + column.name() + " has another length");
      }
    }
  }

  public static Table of(List<Column> columns) {
    return new Table(columns);
  }

  public static Table of(Column... columns) {
    return new Table(List.of(columns));
  }

  /** The rows of tables with the same columns, one table after another. */
  public static Table concat(List<Table> parts) {
    List<Column> joined = new ArrayList<>();
    for (Column first : parts.get(0).columns()) {
      ColumnBuilder builder = new ColumnBuilder(first.name(), first.type());
      for (Table part : parts) {
        builder.addAll(part.column(first.name()));
      }
      joined.add(builder.build());
    }
    return of(joined);
  }

  /** The form in which two names are equal exactly when they name the same column. */
  public static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  public int rows() {
    return columns.get(0).size();
  }

  public List<Column> columns() {
    return columns;
  }

  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  public boolean has(String name) {
    return byName.containsKey(fold(name));
  }

  public Column column(String name) {
    Column column = byName.get(fold(name));
    if (column == null) {
      throw new DataException("There is no column \"%s\".%s", name, Spelling.hint(name, names()));
    }
    return column;
  }

  public double[] numbers(String name) {
    return column(name).numbers();
  }

  public String text(String name, int row) {
    return column(name).text(row);
  }

  public List<String> texts(String name) {
    return IntStream.range(0, rows()).mapToObj(column(name)::text).toList();
  }

  /** The names without those that only repeat another in a different case, in a fixed order. */
  public static List<String> distinctNames(Collection<String> names) {
    Map<String, String> distinct = new TreeMap<>();
    names.forEach(name -> distinct.putIfAbsent(fold(name), name));
    return List.copyOf(distinct.values());
  }

  /** These columns, in this order and spelt as given here. */
  public Table select(Collection<String> names) {
    return of(names.stream().map(name -> column(name).renamed(name)).toList());
  }

  /** This table with a column replaced, or added at the end. */
  public Table with(Column column) {
    List<Column> changed = new ArrayList<>(columns);
    if (has(column.name())) {
      changed.set(columns.indexOf(column(column.name())), column);
    } else {
      changed.add(column);
    }
    return of(changed);
  }

  public Table take(int[] rows) {
    return of(columns.stream().map(column -> column.take(rows)).toList());
  }

  public Table filter(IntPredicate keep) {
    int[] kept = IntStream.range(0, rows()).filter(keep).toArray();
    return kept.length == rows() ? this : take(kept);
  }

  /** Whether it is worth packing. */
  public boolean isLarge() {
    return (long) rows() * columns.size() >= LARGE_CELLS;
  }

  /** The same table, whose columns take no room in the heap until their values are asked for. */
  public Table packed() {
    return mapColumns(Column::packed);
  }

  /** A large table's columns are changed on all cores. */
  public Table mapColumns(UnaryOperator<Column> change) {
    return of((isLarge() ? columns.parallelStream() : columns.stream()).map(change).toList());
  }

  public TableDigest digest() {
    if (isLarge() && !columns.stream().allMatch(Column::isHashed)) {
      columns.parallelStream().forEach(Column::hash);
    }
    return new TableDigest(
        rows(),
        columns.stream().map(c -> new TableDigest.Entry(c.name(), c.type(), c.hash())).toList());
  }
}
