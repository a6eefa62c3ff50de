package roy.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects a column of unknown length. It grows with the values, never by a declared size. */
public final class ColumnBuilder {
  private static final int MOST_SHARED_TEXTS = 1 << 16;

  private final String name;
  private final Column.Type type;
  private final Map<String, String> shared = new HashMap<>();
  private double[] numbers = new double[0];
  private @Nullable String[] texts = new String[0];
  private int size;

  public ColumnBuilder(String name, Column.Type type) {
    this.name = name;
    this.type = type;
  }

  public Column.Type type() {
    return type;
  }

  public int size() {
    return size;
  }

  public void add(double value) {
    if (size == numbers.length) {
      numbers = Arrays.copyOf(numbers, grown());
    }
    numbers[size++] = value;
  }

  public void add(@Nullable String value) {
    if (size == texts.length) {
      texts = Arrays.copyOf(texts, grown());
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

  /** Hands over the values and leaves the builder empty, so that they are not held twice. */
  public Column build() {
    Column column =
        type == Column.Type.TEXT
            ? Column.ofTexts(name, Arrays.copyOf(texts, size))
            : Column.of(name, type, Arrays.copyOf(numbers, size));
    numbers = new double[0];
    texts = new String[0];
    size = 0;
    return column;
  }

  private int grown() {
    return Math.addExact(size, Math.max(8, size / 2));
  }
}
