package roy.stages.linear;

import java.math.BigInteger;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.Levels;

/**
 * Reads a column of times as periods. The unit is the longest step that all times are whole
 * multiples of, so a year that nobody has still counts.
 */
public final class Periods {
  private static final Pattern YEAR_AND_PART =
      Pattern.compile("(\\d{4})[ ._/-]?([mqhw]|)(\\d{1,2})");
  private static final Pattern NAMED_MONTH =
      Pattern.compile("(?:(\\d{4})[ ._/-]?)?([a-z]{3})[a-z]*(?:[ ._/-]?(\\d{4}))?");
  private static final Pattern NUMBERED = Pattern.compile("([^\\d]*?)(-?\\d{1,9})");
  private static final Pattern SCHOOL_YEAR = Pattern.compile("(\\d{4})[/-](\\d{4}|\\d{2})");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  /** Months as fractions of a year are rounded, by up to this share of a step. */
  private static final double ROUNDING = 0.1;

  private Periods() {}

  /** By row, from 0. It is empty for texts of no known form, and for fractions at uneven steps. */
  public static Optional<int[]> count(Column column) {
    Levels levels = Levels.of(column);
    double[] times =
        column.isText() || column.type() == Column.Type.DATE
            ? ofTexts(
                levels.names().stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList())
            : ofNumbers(Arrays.stream(column.numbers()).distinct().sorted().toArray());
    return steps(times)
        .map(steps -> IntStream.of(levels.codes()).map(level -> steps[level]).toArray());
  }

  /** Numbers such as 201912 and 20194 are months and quarters. */
  private static double[] ofNumbers(double[] values) {
    for (int[] form : new int[][] {{100, 12}, {10, 4}}) {
      if (DoubleStream.of(values)
          .allMatch(
              t ->
                  t == Math.rint(t)
                      && t / form[0] > 1800
                      && t / form[0] < 2200
                      && t % form[0] >= 1
                      && t % form[0] <= form[1])) {
        double parts =
            form[0] == 10 && DoubleStream.of(values).allMatch(t -> t % 10 <= 2) ? 2 : form[1];
        return Vectors.map(values, t -> parts * Math.floor(t / form[0]) + t % form[0]);
      }
    }
    return values;
  }

  /** NaN where no form fits all of them. */
  private static double[] ofTexts(List<String> texts) {
    if (texts.stream().allMatch(text -> text.matches("\\d{4}-(0[1-9]|1[0-2])-\\d\\d"))) {
      return ofDates(texts);
    }
    Matcher first = NUMBERED.matcher(texts.get(0));
    String prefix = first.matches() ? first.group(1) : "";
    return Stream.of(
            read(
                texts,
                SCHOOL_YEAR,
                found ->
                    (number(found, 1) + 1) % 100 == number(found, 2) % 100
                        ? number(found, 1)
                        : Double.NaN),
            ofNumbers(
                read(
                    texts,
                    NUMBERED,
                    found -> found.group(1).equals(prefix) ? number(found, 2) : Double.NaN)),
            read(
                texts,
                YEAR_AND_PART,
                found ->
                    number(found, 1)
                            * switch (found.group(2)) {
                              case "q" -> 4;
                              case "h" -> 2;
                              case "w" -> 52;
                              default -> 12;
                            }
                        + number(found, 3)),
            read(
                texts,
                NAMED_MONTH,
                found ->
                    MONTHS.contains(found.group(2))
                            && (found.group(1) == null) != (found.group(3) == null)
                        ? 12 * number(found, found.group(1) == null ? 3 : 1)
                            + MONTHS.indexOf(found.group(2))
                        : Double.NaN))
        .filter(times -> !Double.isNaN(Vectors.sum(times)))
        .findFirst()
        .orElse(new double[] {Double.NaN});
  }

  /** In years if each has one date, or else in months if each has one, or else in days. */
  private static double[] ofDates(List<String> texts) {
    ToDoubleFunction<String> year = text -> Integer.parseInt(text.substring(0, 4));
    ToDoubleFunction<String> month = text -> Integer.parseInt(text.substring(5, 7));
    return Stream.<ToDoubleFunction<String>>of(
            year,
            text -> 12 * year.applyAsDouble(text) + month.applyAsDouble(text),
            text ->
                (double)
                    (LocalDate.parse(text.substring(0, 8) + "01").toEpochDay()
                        + Integer.parseInt(text.substring(8))))
        .map(unit -> texts.stream().mapToDouble(unit).toArray())
        .filter(times -> DoubleStream.of(times).distinct().count() == times.length)
        .findFirst()
        .orElse(new double[] {Double.NaN});
  }

  private static double[] read(List<String> texts, Pattern form, ToDoubleFunction<Matcher> time) {
    return texts.stream()
        .map(form::matcher)
        .mapToDouble(found -> found.matches() ? time.applyAsDouble(found) : Double.NaN)
        .toArray();
  }

  private static double number(Matcher found, int group) {
    return Double.parseDouble(found.group(group));
  }

  private static Optional<int[]> steps(double[] times) {
    double[] sorted = DoubleStream.of(times).distinct().sorted().toArray();
    if (!Double.isFinite(Vectors.sum(times)) || sorted.length < times.length) {
      return Optional.empty();
    }
    double[] gaps = Vectors.generate(sorted.length - 1, k -> sorted[k + 1] - sorted[k]);
    double step =
        gaps.length == 0
            ? 1
            : DoubleStream.of(gaps).allMatch(gap -> gap == Math.rint(gap))
                ? DoubleStream.of(gaps)
                    .mapToObj(gap -> BigInteger.valueOf((long) gap))
                    .reduce(BigInteger::gcd)
                    .orElseThrow()
                    .doubleValue()
                : Vectors.min(gaps);
    double[] reached =
        Vectors.cumulative(
            Vectors.concat(new double[1], Vectors.map(gaps, gap -> Math.rint(gap / step))));
    return reached[gaps.length] < 1e9
            && DoubleStream.of(gaps)
                .allMatch(gap -> Math.abs(gap / step - Math.rint(gap / step)) < 2 * ROUNDING)
        ? Optional.of(
            DoubleStream.of(times)
                .mapToInt(t -> (int) reached[Arrays.binarySearch(sorted, t)])
                .toArray())
        : Optional.empty();
  }
}
