package roy.stages.learning;

import java.io.Serializable;
import java.util.List;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.Horizon;
import roy.econometrics.learning.Information;
import roy.econometrics.learning.LearningModel;
import roy.econometrics.learning.Solver;
import roy.stages.options.Options;

/**
 * How the model is solved. The limits are part of the economy, so they hold whatever people know.
 *
 * @param mostYears by college
 */
record SolverOptions(
    int closes, int retirement, List<Integer> mostYears, int mostSchoolYears, int points)
    implements Serializable {
  static final List<String> KEYS =
      List.of("most_years", "schools_close", "retirement", "most_school_years", "solver_points");

  private static final int NO_LIMIT = 200;

  static SolverOptions read(Options options, LearningSpec spec) {
    Options limits = options.table("most_years");
    return new SolverOptions(
        (int) options.integer("schools_close", NO_LIMIT, 1, NO_LIMIT),
        (int) options.integer("retirement", 65, 1, 120),
        spec.colleges().stream()
            .map(college -> (int) limits.integer(college, NO_LIMIT, 1, NO_LIMIT))
            .toList(),
        (int) options.integer("most_school_years", NO_LIMIT, 1, NO_LIMIT),
        (int) options.integer("solver_points", 2000, 1000, 100_000));
  }

  boolean hasTheLimitsOf(SolverOptions other) {
    return equals(
        new SolverOptions(
            other.closes, other.retirement, other.mostYears, other.mostSchoolYears, points));
  }

  /**
   * For people who learn. The points lie thickest in so many periods, or in as many as anyone is
   * seen for.
   */
  Solver of(LearningModel model, List<Career> people, int periods, long seed) {
    return new Solver(
        new Horizon(
            closes,
            retirement,
            mostYears.stream().mapToInt(years -> years).toArray(),
            mostSchoolYears),
        Information.learning(model.abilities()),
        people,
        Math.max(
            periods, people.stream().mapToInt(person -> person.periods().size()).max().orElse(0)),
        points,
        seed);
  }
}
