package roy.data;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A named column. Missing values are NaN among numbers and null among texts.
 *
 * <p>A column takes over the array that it is given and lends it out again without copying, since a
 * table may fill most of the heap. Nobody may write to that array afterwards.
 *
 * <p>A long column may be packed, with its values outside the heap until one of them is asked for.
 * {@link #parts} reads it without that.
 */
public final class Column {
  /** What the values mean. All but text are held as doubles. */
  public enum Type {
    NUMBER,
    /** Zero or one. */
    BOOLEAN,
    /** Days since 1970-01-01. */
    DATE,
    /** Microseconds since 1970-01-01 00:00, without a time zone. */
    TIMESTAMP,
    TEXT;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whole numbers up to this size are exact as doubles. */
  public static final double LARGEST_EXACT = 0x1p53;

  private final String name;
  private final Type type;
  private final int size;
  private final @Nullable PackedValues packed;

  /** Null until a packed column is unpacked. Threads that race get the same values. */
  private @Nullable Values values;

  private volatile @Nullable String hash;

  /** Negative until they are counted. */
  private volatile int missing = -1;

  private Column(
      String name, Type type, int size, @Nullable Values values, @Nullable PackedValues packed) {
    this.name = name;
    this.type = type;
    this.size = size;
    this.values = values;
    this.packed = packed;
  }

  private static Column of(String name, Type type, Values values) {
    return new Column(name, type, values.size(), values, null);
  }

  static Column of(String name, Type type, PackedValues packed) {
    return new Column(name, type, packed.size(), null, packed);
  }

  public static Column ofNumbers(String name, double... values) {
    return of(name, Type.NUMBER, values);
  }

  public static Column of(String name, Type type, double[] values) {
    if (type == Type.TEXT) {
      throw new IllegalArgumentException("column " + name + " is text, but was given numbers");
    }
    for (int row = 0; row < values.length; row++) {
      if (values[row] == 0) {
        values[row] = 0; // A database need not keep the sign of zero, and hashes must survive one.
      }
    }
    return of(name, type, Values.of(values));
  }

  public static Column ofTexts(String name, @Nullable String... values) {
    return of(name, Type.TEXT, Values.of(values));
  }

  private Values values() {
    Values own = values;
    if (own == null) {
      own = packedValues().unpack();
      values = own;
    }
    return own;
  }

  PackedValues packedValues() {
    return packed != null ? packed : PackedValues.of(isText(), values());
  }

  /** The same column, which does not hold its values in the heap. */
  Column packed() {
    return copy(name, null, packedValues());
  }

  private Column copy(String newName, @Nullable Values inHeap, @Nullable PackedValues outside) {
    Column column = new Column(newName, type, size, inHeap, outside);
    column.hash = hash;
    column.missing = missing;
    return column;
  }

  /** Its rows in order, as columns of which only one need be in the heap at a time. */
  public Iterable<Column> parts() {
    PackedValues outside = packed;
    Values whole = outside == null ? values() : outside.atHand();
    if (outside == null || whole != null) {
      return List.of(of(name, type, Objects.requireNonNull(whole)));
    }
    return () -> outside.runs().stream().map(run -> of(name, type, outside.unpack(run))).iterator();
  }

  /** The column of what becomes of each of its {@link #parts}, which must all get one type. */
  public Column mapParts(UnaryOperator<Column> change) {
    if (packed == null || size == 0) {
      return change.apply(this);
    }
    @Nullable PackedValues changed = null;
    Type newType = type;
    for (Column part : parts()) {
      Column own = change.apply(part);
      newType = own.type;
      changed = changed == null ? new PackedValues(own.isText()) : changed;
      changed.add(own.values(), own.size);
    }
    return of(name, newType, Objects.requireNonNull(changed));
  }

  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  public boolean isText() {
    return type == Type.TEXT;
  }

  public int size() {
    return size;
  }

  public boolean isMissing(int row) {
    return isText() ? values().texts()[row] == null : Double.isNaN(values().numbers()[row]);
  }

  public int missingCount() {
    int count = missing;
    if (count < 0) {
      count = 0;
      for (Column part : parts()) {
        count += part.values().missingCount();
      }
      missing = count;
    }
    return count;
  }

  /** The values themselves, not a copy. */
  public double[] numbers() {
    if (isText()) {
      throw new IllegalStateException("column " + name + " is text");
    }
    return values().numbers();
  }

  public double number(int row) {
    return numbers()[row];
  }

  /** A value as it would be written in a file; empty where it is missing. */
  public String text(int row) {
    if (isMissing(row)) {
      return "";
    }
    return switch (type) {
      case TEXT -> Objects.requireNonNull(values().texts()[row]);
      case NUMBER -> Numbers.exact(number(row));
      case BOOLEAN -> number(row) == 0 ? "false" : "true";
      case DATE -> LocalDate.ofEpochDay((long) number(row)).toString();
      case TIMESTAMP -> Dates.timestamp(number(row)).toString();
    };
  }

  /** Whether every value that is present is a whole number that a double holds exactly. */
  public boolean isWhole() {
    if (type != Type.NUMBER) {
      return false;
    }
    for (Column part : parts()) {
      for (double value : part.numbers()) {
        if (!Double.isNaN(value)
            && (value != Math.rint(value) || Math.abs(value) > LARGEST_EXACT)) {
          return false;
        }
      }
    }
    return true;
  }

  public Column renamed(String newName) {
    return copy(newName, values, packed);
  }

  public Column take(int[] rows) {
    if (isText()) {
      @Nullable String[] texts = values().texts();
      @Nullable String[] taken = new String[rows.length];
      Arrays.setAll(taken, i -> texts[rows[i]]);
      return ofTexts(name, taken);
    }
    double[] numbers = numbers();
    double[] taken = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      taken[i] = numbers[rows[i]];
    }
    return of(name, type, Values.of(taken));
  }

  boolean isHashed() {
    return hash != null;
  }

  /** The SHA-256 of the type and the values. The name is left out. */
  public String hash() {
    String known = hash;
    if (known == null) {
      Sha256 digest = new Sha256().add(type.name()).add(size);
      int count = 0;
      for (Column part : parts()) {
        count += part.values().missingCount();
        digest.add(part.values().numbers());
        for (String text : part.values().texts()) {
          if (text == null) {
            digest.add(-1);
          } else {
            digest.add(text);
          }
        }
      }
      missing = count;
      known = digest.hex();
      hash = known;
    }
    return known;
  }
}
