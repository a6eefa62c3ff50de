package roy.data.read;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.StreamSupport;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.Numbers;
import roy.data.Table;

/** Applies a source's own codes for missing values, and its list of text columns. */
final class MissingCodes {
  private MissingCodes() {}

  static Table apply(Table table, ReadOptions options) {
    ColumnPatterns text = new ColumnPatterns(options.text());
    return table.mapColumns(
        column -> {
          ReadOptions.Codes codes = options.codesOf(column.name());
          Set<String> words = new HashSet<>(codes.words());
          codes.numbers().forEach(code -> words.add(Numbers.exact(code)));
          Column blanked =
              column.type() == Column.Type.NUMBER && !codes.numbers().isEmpty()
                  ? column.mapParts(part -> without(part, codes.numbers()))
                  : column;
          boolean asText = column.isText() ? !words.isEmpty() : text.has(column.name());
          return asText ? textWithout(blanked, words) : blanked;
        });
  }

  private static Column without(Column column, List<Double> codes) {
    double[] values = column.numbers().clone();
    for (double code : codes) {
      // A code such as 99.9 in a single-precision column is the nearest float.
      double single = code == Math.rint(code) ? code : (float) code;
      for (int row = 0; row < values.length; row++) {
        values[row] = (values[row] == code || values[row] == single) ? Double.NaN : values[row];
      }
    }
    return Column.ofNumbers(column.name(), values);
  }

  static Column textWithout(Column column, Set<String> words) {
    ColumnBuilder texts = new ColumnBuilder(column.name(), Column.Type.TEXT);
    for (Column part : column.parts()) {
      for (int row = 0; row < part.size(); row++) {
        String text = part.text(row);
        texts.add(part.isMissing(row) || words.contains(text) ? null : text);
      }
    }
    return texts.build();
  }

  /**
   * In an NLS extract, -1 to -5 mean refusals and skips. Taken as values, they spoil every
   * estimate.
   */
  static void warnOfSurveyCodes(Table table, ReadOptions options, Remarks remarks) {
    if (!options.missingNumbers().isEmpty() || !options.missingByColumn().isEmpty()) {
      return;
    }
    long affected =
        table.columns().stream()
            .filter(column -> column.name().matches("[A-Z]\\d{7}") && !column.isText())
            .filter(
                column ->
                    StreamSupport.stream(column.parts().spliterator(), false)
                        .flatMapToDouble(part -> Arrays.stream(part.numbers()))
                        .anyMatch(value -> value <= -1 && value >= -5 && value == Math.rint(value)))
            .count();
    if (affected > 0) {
      remarks.warn(
          "This looks like an NLS extract, and values from -1 to -5 stand in "
              + Numbers.count((double) affected, "column")
              + ". If they are the survey's missing codes, set missing = [-1, -2, -3, -4, -5].");
    }
  }
}
