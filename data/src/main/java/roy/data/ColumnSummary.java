package roy.data;

/** Statistics of the values that a column has. For text, all but the count are NaN. */
public record ColumnSummary(int present, double mean, double deviation, double min, double max) {
  public static ColumnSummary of(Column column) {
    int present = column.size() - column.missingCount();
    if (column.isText() || present == 0) {
      return new ColumnSummary(present, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    double sum = 0;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (Column part : column.parts()) {
      for (double value : part.numbers()) {
        if (!Double.isNaN(value)) {
          sum += value;
          min = value < min ? value : min;
          max = value > max ? value : max;
        }
      }
    }
    double mean = sum / present;
    double squares = 0;
    for (Column part : column.parts()) {
      for (double value : part.numbers()) {
        squares += Double.isNaN(value) ? 0 : (value - mean) * (value - mean);
      }
    }
    return new ColumnSummary(present, mean, Math.sqrt(squares / (present - 1)), min, max);
  }
}
