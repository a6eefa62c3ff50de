package roy.data;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A named column. Missing values are NaN among numbers and null among texts.
 *
 * <p>A column takes over the array that it is given and lends it out again without copying, since a
 * table may fill most of the heap. Nobody may write to that array afterwards.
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

  private static final double[] NO_NUMBERS = {};
  private static final String[] NO_TEXTS = {};

  private final String name;
  private final Type type;
  private final double[] numbers;
  private final @Nullable String[] texts;
  private volatile @Nullable String hash;

  /** Negative until they are counted. */
  private volatile int missing = -1;

  private Column(String name, Type type, double[] numbers, @Nullable String[] texts) {
    this.name = name;
    this.type = type;
    this.numbers = numbers;
    this.texts = texts;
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
    return new Column(name, type, values, NO_TEXTS);
  }

  public static Column ofTexts(String name, @Nullable String... values) {
    return new Column(name, Type.TEXT, NO_NUMBERS, values);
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
    return isText() ? texts.length : numbers.length;
  }

  public boolean isMissing(int row) {
    return isText() ? texts[row] == null : Double.isNaN(numbers[row]);
  }

  public int missingCount() {
    int count = missing;
    if (count < 0) {
      count = 0;
      for (int row = 0; row < size(); row++) {
        count += isMissing(row) ? 1 : 0;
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
    return numbers;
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
      case TEXT -> Objects.requireNonNull(texts[row]);
      case NUMBER -> Numbers.exact(numbers[row]);
      case BOOLEAN -> numbers[row] == 0 ? "false" : "true";
      case DATE -> LocalDate.ofEpochDay((long) numbers[row]).toString();
      case TIMESTAMP -> Dates.timestamp(numbers[row]).toString();
    };
  }

  /** Whether every value that is present is a whole number that a double holds exactly. */
  public boolean isWhole() {
    for (double value : numbers) {
      if (!Double.isNaN(value) && (value != Math.rint(value) || Math.abs(value) > LARGEST_EXACT)) {
        return false;
      }
    }
    return type == Type.NUMBER;
  }

  public Column renamed(String newName) {
    Column column = new Column(newName, type, numbers, texts);
    column.hash = hash;
    return column;
  }

  public Column take(int[] rows) {
    if (isText()) {
      @Nullable String[] taken = new String[rows.length];
      Arrays.setAll(taken, i -> texts[rows[i]]);
      return ofTexts(name, taken);
    }
    double[] taken = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      taken[i] = numbers[rows[i]];
    }
    return new Column(name, type, taken, NO_TEXTS);
  }

  /** The SHA-256 of the type and the values. The name is left out. */
  public String hash() {
    String known = hash;
    if (known == null) {
      Sha256 digest = new Sha256().add(type.name()).add(size()).add(numbers);
      for (String text : texts) {
        if (text == null) {
          digest.add(-1);
        } else {
          digest.add(text);
        }
      }
      known = digest.hex();
      hash = known;
    }
    return known;
  }
}
