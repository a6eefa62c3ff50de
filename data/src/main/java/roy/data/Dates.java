package roy.data;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** Conversions between calendar values and the numbers that a column holds. */
public final class Dates {
  public static final double MICROS_PER_SECOND = 1e6;

  public static final double SECONDS_PER_DAY = 86_400;

  private Dates() {}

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
