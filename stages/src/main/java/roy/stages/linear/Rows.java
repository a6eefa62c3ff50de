package roy.stages.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.Timeline;
import roy.econometrics.regression.GroupSlopes;
import roy.econometrics.regression.LinearFit;
import roy.stages.estimates.Estimate;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;

/** What estimators on groups and panels share in reading a sample. */
public final class Rows {
  private Rows() {}

  /** Refuses times that cannot be counted, and a unit with two rows at one time. */
  public static Timeline timeline(ModelSample sample, String id, String time) {
    Timeline timeline =
        new Timeline(
            sample.groups(List.of(id)),
            Periods.count(sample.table().column(time))
                .orElseThrow(
                    () ->
                        new DataException(
                            "%s must count periods: in whole numbers, or as dates, months or quarters.",
                            time)));
    if (timeline.repeated() >= 0) {
      throw new DataException(
          "There are two rows with %s %s and %s %s. Keep one.",
          id,
          sample.table().text(id, timeline.repeated()),
          time,
          sample.table().text(time, timeline.repeated()));
    }
    return timeline;
  }

  /** Columns of some rows, with NaN in all the others. */
  public static Columns spread(Columns columns, int[] rows, int all) {
    return Columns.of(
        all,
        columns.list().stream()
            .map(x -> Vectors.with(Vectors.constant(all, Double.NaN), rows, x))
            .toList());
  }

  /** The rows in which no column is NaN. */
  public static int[] complete(Columns columns) {
    return Vectors.where(columns.times(new double[columns.width()]), sum -> !Double.isNaN(sum));
  }

  /** Each group's value of a column. */
  public static List<String> labels(Table table, String column, Groups groups) {
    return Stream.of(groups.members()).map(rows -> table.text(column, rows[0])).toList();
  }

  /** A regressor's estimate with its t interval, or none if it was dropped. */
  public static Estimate coefficient(LinearFit fit, int regressor) {
    int place = Arrays.binarySearch(fit.kept(), regressor);
    return place < 0
        ? Estimate.NONE
        : Estimate.of(
            fit.coefficients()[place], fit.standardErrors()[place], Tails.critical95(fit.testDf()));
  }

  /** A column's name as a formula must have it. */
  public static String quoted(String column) {
    return column.matches("[A-Za-z][A-Za-z0-9_]*") ? column : "`" + column + "`";
  }

  /** The variables of a formula's id[x], with their groups. */
  public static List<GroupSlopes.Slope> slopes(ModelSample sample, Formula formula) {
    return formula.slopes().stream()
        .map(
            slope ->
                new GroupSlopes.Slope(
                    sample.groups(slope.set()), slope.variable().values(sample.table())))
        .toList();
  }
}
