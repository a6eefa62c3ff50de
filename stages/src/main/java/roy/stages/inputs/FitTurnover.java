package roy.stages.inputs;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import roy.data.DataException;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.Timeline;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;

/**
 * Rivkin, Hanushek and Kain (2005). The squared change, from one cohort to the next, in the gap
 * between two grades' mean gains is regressed on the share of teachers who differ, over their
 * number.
 */
record FitTurnover(
    String gain, String student, String school, String grade, String cohort, String teacher)
    implements SampleEstimator {
  static final String GROUP = "turnover";

  /** The students of a school and cohort who are there in a grade and in the one before. */
  private static final class Cell {
    double count;
    double sum;

    /** By each of the two grades, how many of them each teacher has. */
    final List<Map<Integer, Double>> taught = List.of(new TreeMap<>(), new TreeMap<>());

    /**
     * A quarter of the variance that a unit variance of teachers gives the change to another cell.
     */
    double turnover(Cell other) {
      double squares = 0;
      for (int g = 0; g < 2; g++) {
        Map<Integer, Double> change = new TreeMap<>();
        taught.get(g).forEach((who, students) -> change.merge(who, students / count, Double::sum));
        other
            .taught
            .get(g)
            .forEach((who, students) -> change.merge(who, -students / other.count, Double::sum));
        squares +=
            Vectors.sum(change.values().stream().mapToDouble(share -> share * share).toArray());
      }
      return squares / 4;
    }
  }

  @Override
  public List<String> required() {
    return List.of(gain, student, school, grade, cohort, teacher);
  }

  @Override
  public SurveyDesign survey() {
    return SurveyDesign.NONE;
  }

  private Map<List<Integer>, Cell> cells(ModelSample sample) {
    Timeline timeline = Rows.timeline(sample, student, grade);
    int[] earlier = timeline.earlier(1);
    int[] schools = sample.groups(List.of(school)).codes();
    int[] teachers = sample.groups(List.of(teacher)).codes();
    double[] gains = ModelSample.numbers(sample.table(), gain);
    double[] cohorts = ModelSample.numbers(sample.table(), cohort);
    Map<List<Integer>, Cell> cells = new LinkedHashMap<>();
    for (int row = 0; row < earlier.length; row++) {
      if (earlier[row] >= 0 && schools[earlier[row]] == schools[row]) {
        Cell cell =
            cells.computeIfAbsent(
                List.of(schools[row], timeline.times()[row], (int) cohorts[row]),
                key -> new Cell());
        cell.count++;
        cell.sum += gains[row] - gains[earlier[row]];
        cell.taught.get(0).merge(teachers[earlier[row]], 1.0, Double::sum);
        cell.taught.get(1).merge(teachers[row], 1.0, Double::sum);
      }
    }
    return cells;
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Map<List<Integer>, Cell> cells = cells(sample);
    List<double[]> pairs = new ArrayList<>();
    cells.forEach(
        (key, cell) ->
            Optional.ofNullable(cells.get(List.of(key.get(0), key.get(1), key.get(2) + 1)))
                .ifPresent(
                    next -> {
                      double change = next.sum / next.count - cell.sum / cell.count;
                      pairs.add(
                          new double[] {
                            change * change,
                            1,
                            1 / cell.count + 1 / next.count,
                            cell.turnover(next),
                            key.get(0)
                          });
                    }));
    if (pairs.size() < 5) {
      throw new DataException(
          "The turnover estimator needs schools with two cohorts in a row, each seen in two grades in a row.");
    }
    Columns all = Columns.ofRows(pairs, 5);
    return (weights, later) -> {
      Estimate slope =
          Rows.coefficient(
              LinearRegression.fit(
                  LinearProblem.of(
                          Vectors.scaled(all.get(0), 0.25), all.range(1, 4), Vcov.CLASSICAL)
                      .sampled(
                          all.get(1), List.of(Groups.by(pairs.size(), pair -> all.get(4)[pair])))),
              2);
      if (!slope.exists()) {
        throw new EstimationException(
            "Turnover is the same everywhere, so it says nothing of teachers.");
      }
      return new Estimates()
          .put(GROUP, "variance", slope)
          .put(
              GROUP,
              "sd",
              Estimate.of(Math.sqrt(slope.value()), slope.error() / (2 * Math.sqrt(slope.value()))))
          .put(GROUP, "comparisons", pairs.size());
    };
  }
}
