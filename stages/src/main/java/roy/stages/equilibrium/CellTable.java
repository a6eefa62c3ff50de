package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Cohorts;
import roy.stages.formula.ModelSample;

/**
 * Aggregate cells, with a row for each sex, schooling, year and age or band of ages.
 *
 * @param columns the names that the table has for {@link #KEYS}, and for those of {@link #OPTIONAL}
 *     that it renames
 */
record CellTable(
    Split split, Map<String, String> columns, int entryAge, int collegeYears, int workingYears)
    implements Serializable {
  static final String CELLS = "cells";
  static final List<String> KEYS =
      List.of("year", "age", "population", "working", "log_wage", "hours");
  static final List<String> OPTIONAL = List.of("last_age", "sample_size");

  private static final int FEWEST_YEARS = 6;

  /** One row, at its place in the table. */
  record Row(
      int place,
      int group,
      int year,
      int age,
      int width,
      double population,
      double weight,
      double working,
      double logWage,
      double hours) {}

  List<String> needed() {
    return Stream.concat(split.columns().stream(), columns.values().stream()).toList();
  }

  String name(String key) {
    return columns.getOrDefault(key, key);
  }

  private String optional(Table table, String key, String otherwise) {
    return name(table.has(name(key)) ? key : otherwise);
  }

  /**
   * Refuses cells that cannot be. A row without a population or a sample size is a cell that is
   * missing.
   */
  List<Row> rows(Table table) {
    double[] groups = split.groups(table);
    double[][] values =
        Stream.concat(
                KEYS.stream().map(this::name),
                Stream.of(
                    optional(table, "last_age", "age"),
                    optional(table, "sample_size", "population")))
            .map(name -> ModelSample.numbers(table, name))
            .toArray(double[][]::new);
    Set<List<Integer>> seen = new HashSet<>();
    List<Row> rows = new ArrayList<>();
    for (int r = 0; r < table.rows(); r++) {
      Row row =
          new Row(
              r,
              (int) groups[r],
              (int) values[0][r],
              (int) values[1][r],
              (int) (values[6][r] - values[1][r]) + 1,
              values[2][r],
              values[7][r],
              values[3][r],
              values[4][r],
              values[5][r]);
      String problem =
          values[0][r] != row.year()
                  || values[1][r] != row.age()
                  || values[6][r] != row.age() + row.width() - 1
              ? "needs whole numbers as its year and age"
              : row.width() < 1
                  ? "ends before its first age"
                  : row.population() < 0 || row.weight() < 0
                      ? "has a negative number of people"
                      : row.working() < 0 || row.working() > 1
                          ? "needs a share from 0 to 1 as working"
                          : !IntStream.range(0, Math.min(row.width(), 200))
                                  .allMatch(
                                      j ->
                                          seen.add(List.of(row.group(), row.year(), row.age() + j)))
                              ? "has two rows"
                              : "";
      if (!problem.isEmpty()) {
        throw new DataException(
            "The cell of %s in %s at age %s %s.",
            split.name(row.group() / 2, row.group() % 2),
            Numbers.exact(values[0][r]),
            Numbers.exact(values[1][r]),
            problem);
      }
      if (!Double.isNaN(row.population() + row.weight())) {
        rows.add(row);
      }
    }
    return rows;
  }

  /** Whether a row has people, who are all of working age. */
  boolean isOfWorkingAge(Row row) {
    return row.population() > 0
        && row.weight() > 0
        && experience(row) >= 0
        && row.age() + row.width() <= entryAge + workingYears;
  }

  int experience(Row row) {
    return row.age() - entryAge - row.group() % 2 * collegeYears;
  }

  Cells read(Table table) {
    List<Row> rows = rows(table);
    List<List<CellModel.Cell>> all =
        IntStream.range(0, 2 * split.sexes())
            .mapToObj(
                group ->
                    rows.stream()
                        .filter(row -> row.group() == group && isOfWorkingAge(row))
                        .map(
                            row ->
                                new CellModel.Cell(
                                    row.year(),
                                    experience(row),
                                    row.width(),
                                    row.population(),
                                    row.weight(),
                                    row.working(),
                                    row.logWage(),
                                    row.hours()))
                        .toList())
            .toList();
    Set<Integer> years = new TreeSet<>(rows.stream().map(Row::year).toList());
    for (int group = 0; group < all.size(); group++) {
      List<CellModel.Cell> paid = all.get(group).stream().filter(CellModel.Cell::hasWage).toList();
      years.retainAll(paid.stream().map(CellModel.Cell::year).collect(Collectors.toSet()));
      if (years.size() < FEWEST_YEARS
          || paid.stream().mapToInt(CellModel.Cell::experience).distinct().count() < 3) {
        throw new DataException(
            "The cells of %s need wages in six or more of the years that the other groups have, and at three or more ages or bands from %d to %d.",
            split.name(group / 2, group % 2),
            entryAge + group % 2 * collegeYears,
            entryAge + workingYears - 1);
      }
    }
    return new Cells(
        all.stream()
            .map(own -> own.stream().filter(cell -> years.contains(cell.year())).toList())
            .toList(),
        IntStream.range(0, split.sexes()).mapToObj(sex -> counts(rows, sex)).toList(),
        years.stream().mapToInt(year -> year).toArray());
  }

  /**
   * Both schoolings together, in the bands that both have, at the ages at which both are past
   * college.
   */
  private List<Cohorts.Count> counts(List<Row> rows, int sex) {
    Map<List<Integer>, List<Row>> pairs =
        rows.stream()
            .filter(row -> row.group() / 2 == sex && row.age() >= entryAge + collegeYears)
            .sorted(
                Comparator.comparingInt(Row::year)
                    .thenComparingInt(Row::age)
                    .thenComparingInt(Row::group))
            .collect(
                Collectors.groupingBy(
                    row -> List.of(row.year(), row.age(), row.width()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return pairs.values().stream()
        .filter(pair -> pair.size() == 2)
        .map(
            pair -> {
              Row college = pair.get(1);
              return new Cohorts.Count(
                  college.year() - college.age() + entryAge,
                  college.age(),
                  college.width(),
                  pair.get(0).population() + college.population(),
                  college.population(),
                  pair.get(0).weight() + college.weight());
            })
        .filter(count -> count.population() > 0 && count.weight() > 0)
        .toList();
  }
}
