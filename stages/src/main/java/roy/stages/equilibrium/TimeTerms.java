package roy.stages.equilibrium;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Groups;
import roy.stages.formula.ModelSample;
import roy.stages.formula.Term;

/**
 * The cells replace the terms in experience and the year. One in another column would stay in the
 * types, and count twice.
 */
record TimeTerms(WageSpec spec, String experience, String year) {
  /** The share of a column's changes within people that must follow time for it to be a clock. */
  private static final double NEARLY_ALL = 0.99;

  void refuseOthers(ModelSample all) {
    Table table = all.table();
    int[][] people = spec.people(all).members();
    double[] years = ModelSample.numbers(table, table.has(year) ? year : experience);
    Groups byExperience =
        Groups.of(ModelSample.numbers(table, experience))
            .cross(Groups.of(spec.split().groups(table)));
    Map<String, Boolean> clocks = new HashMap<>();
    for (Term term :
        Stream.of(spec.wage(), spec.home())
            .flatMap(formula -> formula.regressors().stream())
            .toList()) {
      List<String> columns = term.columns();
      if (!columns.isEmpty()
          && columns.stream().noneMatch(this::isReplaced)
          && columns.stream()
              .allMatch(
                  column ->
                      clocks.computeIfAbsent(
                          column,
                          name ->
                              isClock(
                                  table.column(name),
                                  people,
                                  years,
                                  byExperience,
                                  table.has(year))))) {
        throw new DataException(
            "The term %s moves with time alone, and the cells must replace such terms. They replace those in %s and %s. Write it in one of those, or set year = \"%s\" or experience = \"%s\".",
            term.name(), year, experience, columns.get(0), columns.get(0));
      }
    }
  }

  private boolean isReplaced(String column) {
    return Table.fold(column).equals(Table.fold(year))
        || Table.fold(column).equals(Table.fold(experience));
  }

  /**
   * Whether it changes within people, and either always in one direction, or alike for everyone in
   * a year or with the same experience.
   */
  private static boolean isClock(
      Column column, int[][] people, double[] times, Groups byExperience, boolean areYears) {
    Groups values = Groups.by(times.length, column::text);
    Groups byTime = Groups.of(times);
    Map<Double, Integer> directions = new HashMap<>();
    int steps = 0;
    int changes = 0;
    for (int[] rows : people) {
      for (int j = 1; j < rows.length; j++) {
        double passed = times[rows[j]] - times[rows[j - 1]];
        boolean changed = values.codes()[rows[j]] != values.codes()[rows[j - 1]];
        steps += passed != 0 ? 1 : 0;
        changes += changed ? 1 : 0;
        if (changed && passed != 0 && !column.isText()) {
          directions.merge(
              Math.signum((column.number(rows[j]) - column.number(rows[j - 1])) / passed),
              1,
              Integer::sum);
        }
      }
    }
    int inStep = directions.values().stream().mapToInt(count -> count).max().orElse(0);
    // Without the years, a column that always changes and has few values is taken for a calendar.
    boolean calendar =
        areYears
            ? byTime.cross(values).count() == byTime.count()
            : changes >= NEARLY_ALL * steps && values.count() <= 200;
    return changes > 0
        && (inStep >= NEARLY_ALL * steps || calendar || byExperience.isNestedIn(values));
  }
}
