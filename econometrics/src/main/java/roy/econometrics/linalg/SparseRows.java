package roy.econometrics.linalg;

import java.util.Arrays;

/** A sparse matrix by rows: where each begins, and its columns and values. */
public record SparseRows(int[] starts, int[] columns, double[] values) {
  /** Adds up one row after another. */
  public static final class Builder {
    private final double[] sums;
    private final int[] seenIn;
    private final int[] starts;
    private int[] columns = new int[1024];
    private double[] values = new double[1024];
    private int row;
    private int size;

    public Builder(int rows, int width) {
      sums = new double[width];
      seenIn = new int[width];
      starts = new int[rows + 1];
    }

    public void add(int column, double value) {
      if (seenIn[column] == row + 1) {
        sums[column] += value;
        return;
      }
      if (size == columns.length) {
        columns = Arrays.copyOf(columns, size + size / 2);
        values = Arrays.copyOf(values, columns.length);
      }
      seenIn[column] = row + 1;
      sums[column] = value;
      columns[size++] = column;
    }

    /** Adds a multiple of another matrix's row. */
    public void add(SparseRows other, int otherRow, double factor) {
      for (int k = other.starts[otherRow]; k < other.starts[otherRow + 1]; k++) {
        add(other.columns[k], factor * other.values[k]);
      }
    }

    public void endRow() {
      for (int k = starts[row]; k < size; k++) {
        values[k] = sums[columns[k]];
      }
      starts[++row] = size;
    }

    public SparseRows build() {
      return new SparseRows(starts, columns, values);
    }
  }

  public int rows() {
    return starts.length - 1;
  }

  public int size() {
    return starts[rows()];
  }

  public double[] times(double[] x) {
    double[] result = new double[rows()];
    for (int row = 0; row < result.length; row++) {
      double sum = 0;
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        sum += values[k] * x[columns[k]];
      }
      result[row] = sum;
    }
    return result;
  }

  public SparseRows transposed(int width) {
    int[] begins = new int[width + 1];
    for (int k = 0; k < size(); k++) {
      begins[columns[k] + 1]++;
    }
    for (int column = 0; column < width; column++) {
      begins[column + 1] += begins[column];
    }
    int[] next = begins.clone();
    SparseRows result = new SparseRows(begins, new int[size()], new double[size()]);
    for (int row = 0; row < rows(); row++) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        int place = next[columns[k]]++;
        result.columns[place] = row;
        result.values[place] = values[k];
      }
    }
    return result;
  }
}
