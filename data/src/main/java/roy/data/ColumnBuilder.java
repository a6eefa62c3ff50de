package roy.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collects a column of unknown length. It grows with the values, never by a declared size. A long
 * one is packed as it grows.
 */
public final class ColumnBuilder {
  private static final int MOST_SHARED_TEXTS = 1 << 16;
  private static final int MOST_CELLS_IN_HEAP = 1 << 22;
  private static final int FEWEST_RUN_ROWS = 256;

  private final String name;
  private final Column.Type type;
  private final Map<String, String> shared = new HashMap<>();
  private double[] numbers = new double[0];
  private @Nullable String[] texts = new String[0];
  private int size;
  private final int runRows;
  private PackedValues packed;

  public ColumnBuilder(String name, Column.Type type) {
    this(name, type, 1);
  }

  /**
   * For one of so many columns that grow together. The more they are, the sooner each is packed.
   */
  public ColumnBuilder(String name, Column.Type type, int columns) {
    this.name = name;
    this.type = type;
    runRows =
        Math.min(
            PackedValues.MOST_RUN_ROWS,
            Math.max(FEWEST_RUN_ROWS, MOST_CELLS_IN_HEAP / Math.max(1, columns)));
    packed = new PackedValues(type == Column.Type.TEXT);
  }

  public Column.Type type() {
    return type;
  }

  public int size() {
    return packed.size() + size;
  }

  public void add(double value) {
    if (size == numbers.length) {
      makeRoom();
    }
    numbers[size++] = value;
  }

  public void add(@Nullable String value) {
    if (size == texts.length) {
      makeRoom();
    }
    String known = value == null ? null : shared.get(value);
    if (known == null && value != null && shared.size() < MOST_SHARED_TEXTS) {
      shared.put(value, value);
    }
    texts[size++] = known == null ? value : known;
  }

  public void addMissing() {
    if (type == Column.Type.TEXT) {
      add(null);
    } else {
      add(Double.NaN);
    }
  }

  public void add(Column column, int row) {
    if (column.isMissing(row)) {
      addMissing();
    } else if (type == Column.Type.TEXT) {
      add(column.text(row));
    } else {
      add(column.number(row));
    }
  }

  public void addAll(Column column) {
    for (Column part : column.parts()) {
      for (int row = 0; row < part.size(); row++) {
        add(part, row);
      }
    }
  }

  /** Hands over the values and leaves the builder empty, so that they are not held twice. */
  public Column build() {
    Column column;
    if (packed.size() > 0) {
      pack();
      column = Column.of(name, type, packed);
      packed = new PackedValues(type == Column.Type.TEXT);
    } else {
      column =
          type == Column.Type.TEXT
              ? Column.ofTexts(name, Arrays.copyOf(texts, size))
              : Column.of(name, type, Arrays.copyOf(numbers, size));
    }
    numbers = new double[0];
    texts = new String[0];
    size = 0;
    return column;
  }

  private void pack() {
    packed.add(new Values(numbers, texts), size);
    size = 0;
  }

  private void makeRoom() {
    int grown = Math.min(runRows, Math.max(8, 2 * size));
    if (size == runRows) {
      pack();
    } else if (type == Column.Type.TEXT) {
      texts = Arrays.copyOf(texts, grown);
    } else {
      numbers = Arrays.copyOf(numbers, grown);
    }
  }
}
