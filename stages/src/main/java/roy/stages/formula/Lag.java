package roy.stages.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.Timeline;

/**
 * A lag l(x, k), a lead f(x, k) or a difference d(x, k) in a panel.
 *
 * @param name as written, without spaces, which is also that of the column that holds it
 * @param inner the expression x
 */
public record Lag(String name, String inner, int periods) implements Serializable {
  static final List<String> FUNCTIONS = List.of("l", "f", "d");
  private static final Pattern FORM = Pattern.compile("(.+?)(?:,([1-9]\\d{0,3}))?");

  /** Those in a formula's text, each after the ones within it. */
  public static List<Lag> in(String text) {
    List<Lag> lags = new ArrayList<>();
    for (Call call : Call.in(text, FUNCTIONS)) {
      String within = String.join(",", call.arguments()).replaceAll("[\\s`]", "");
      Matcher form = FORM.matcher(within);
      if (form.matches()) {
        lags.addAll(in(form.group(1)));
        lags.add(
            new Lag(
                call.function() + "(" + within + ")",
                form.group(1),
                form.group(2) == null ? 1 : Integer.parseInt(form.group(2))));
      }
    }
    return lags;
  }

  /** Writes l(x, 1:3) as the sum of its three terms. Period 0 is x itself. */
  public static String expandRanges(String text) {
    String expanded = text;
    List<Call> calls = new ArrayList<>(Call.in(text, FUNCTIONS));
    Collections.reverse(calls);
    for (Call call : calls) {
      Matcher range =
          Pattern.compile("(\\d{1,3})\\s*:\\s*(\\d{1,3})")
              .matcher(call.arguments().get(call.arguments().size() - 1));
      if (call.arguments().size() == 2 && range.matches()) {
        String x = call.arguments().get(0);
        expanded =
            call.replacedIn(
                expanded,
                IntStream.rangeClosed(
                        Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)))
                    .mapToObj(k -> k == 0 ? x : call.function() + "(" + x + "," + k + ")")
                    .collect(Collectors.joining(" + ", "(", ")")));
      }
    }
    return expanded;
  }

  /** Missing where the unit has no row so many periods away. */
  public Column values(Table table, Timeline timeline) {
    double[] x = Formula.parseTerm("I(" + inner + ")").valuesOrMissing(table);
    double[] shifted = timeline.lag(name.startsWith("f") ? -periods : periods).apply(x);
    return Column.ofNumbers(name, name.startsWith("d") ? Vectors.plus(x, -1, shifted) : shifted);
  }
}
