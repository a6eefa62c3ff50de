package roy.data;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Conversions between calendar values and the numbers that a column holds. */
public final class Dates {
  public static final double MICROS_PER_SECOND = 1e6;

  public static final double SECONDS_PER_DAY = 86_400;

  /** About ten thousand years. */
  private static final double MOST_DAYS = 3e6;

  private Dates() {}

  /**
   * Numbers as dates, given their days since 1970. A column that cannot be dates stays as it is.
   */
  public static Column dates(Column numbers, DoubleUnaryOperator toDays) {
    return convert(
        numbers, Column.Type.DATE, value -> Math.floor(toDays.applyAsDouble(value)), MOST_DAYS);
  }

  /** Likewise as timestamps, given their seconds since 1970. */
  public static Column timestamps(Column numbers, DoubleUnaryOperator toSeconds) {
    return convert(
        numbers,
        Column.Type.TIMESTAMP,
        value -> Math.rint(MICROS_PER_SECOND * toSeconds.applyAsDouble(value)),
        MOST_DAYS * SECONDS_PER_DAY * MICROS_PER_SECOND);
  }

  private static Column convert(
      Column numbers, Column.Type type, DoubleUnaryOperator scale, double most) {
    if (numbers.isText()) {
      return numbers;
    }
    double[] values = Arrays.stream(numbers.numbers()).map(scale).toArray();
    return Arrays.stream(values).anyMatch(value -> Math.abs(value) > most)
        ? numbers
        : Column.of(numbers.name(), type, values);
  }

  public static double micros(LocalDateTime time) {
    Instant instant = time.toInstant(ZoneOffset.UTC);
    return instant.getEpochSecond() * MICROS_PER_SECOND + Math.floorDiv(instant.getNano(), 1000);
  }

  public static LocalDateTime timestamp(double micros) {
    long whole = (long) micros;
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(whole, 1_000_000), Math.floorMod(whole, 1_000_000) * 1000, ZoneOffset.UTC);
  }
}
