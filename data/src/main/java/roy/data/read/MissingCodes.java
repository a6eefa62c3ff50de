package roy.data.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.Numbers;
import roy.data.Table;

/** Applies a source's own codes for missing values, and its list of text columns. */
final class MissingCodes {
  private MissingCodes() {}

  /** The table must be the reader's own, as its numbers are changed in place. */
  static Table apply(Table table, ReadOptions options) {
    ColumnPatterns text = new ColumnPatterns(options.text());
    List<Column> columns = new ArrayList<>();
    for (Column column : table.columns()) {
      ReadOptions.Codes codes = options.codesOf(column.name());
      Set<String> words = new HashSet<>(codes.words());
      codes.numbers().forEach(code -> words.add(Numbers.exact(code)));
      if (column.type() == Column.Type.NUMBER) {
        blank(column.numbers(), codes.numbers());
      }
      boolean asText = column.isText() ? !words.isEmpty() : text.has(column.name());
      columns.add(asText ? textWithout(column, words) : column);
    }
    return Table.of(columns);
  }

  private static void blank(double[] values, List<Double> codes) {
    for (double code : codes) {
      // A code such as 99.9 in a single-precision column is the nearest float.
      double single = code == Math.rint(code) ? code : (float) code;
      for (int row = 0; row < values.length; row++) {
        if (values[row] == code || values[row] == single) {
          values[row] = Double.NaN;
        }
      }
    }
  }

  static Column textWithout(Column column, Set<String> words) {
    ColumnBuilder texts = new ColumnBuilder(column.name(), Column.Type.TEXT);
    for (int row = 0; row < column.size(); row++) {
      texts.add(
          column.isMissing(row) || words.contains(column.text(row)) ? null : column.text(row));
    }
    return texts.build();
  }

  /**
   * In an NLS extract, -1 to -5 mean refusals and skips. Taken as values, they spoil every
   * estimate.
   */
  static void warnOfSurveyCodes(Table table, ReadOptions options, Remarks remarks) {
    long affected =
        table.columns().stream()
            .filter(column -> column.name().matches("[A-Z]\\d{7}") && !column.isText())
            .filter(
                column ->
                    Arrays.stream(column.numbers())
                        .anyMatch(value -> value <= -1 && value >= -5 && value == Math.rint(value)))
            .count();
    if (affected > 0 && options.missingNumbers().isEmpty() && options.missingByColumn().isEmpty()) {
      remarks.warn(
          "This looks like an NLS extract, and values from -1 to -5 stand in "
              + Numbers.count((double) affected, "column")
              + ". If they are the survey's missing codes, set missing = [-1, -2, -3, -4, -5].");
    }
  }
}
