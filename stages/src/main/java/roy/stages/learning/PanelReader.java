package roy.stages.learning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.Em;
import roy.econometrics.learning.Menu;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;

/** Checks a person-year table and turns it into careers. An error names the person and the year. */
final class PanelReader {
  private final LearningSpec spec;
  private final PanelColumns columns;
  private final Table table;
  private final Consumer<String> warnings;
  private final Menu menu;
  private final double[] years;
  private final double[] grades;
  private final double[] wages;
  private final double[] graduated;
  private int unused;

  PanelReader(LearningSpec spec, PanelColumns columns, Table table, Consumer<String> warnings) {
    this.spec = spec;
    this.columns = columns;
    this.table = table;
    this.warnings = warnings;
    menu = spec.menu();
    years = ModelSample.numbers(table, columns.year());
    grades = outcome(columns.grade());
    wages = outcome(columns.wage());
    graduated =
        columns.graduated().isEmpty()
            ? new double[table.rows()]
            : ModelSample.numbers(table, columns.graduated());
  }

  private double[] outcome(String term) {
    return term.isEmpty()
        ? Vectors.constant(table.rows(), Double.NaN)
        : Formula.parseTerm(term).valuesOrMissing(table);
  }

  Panel read() {
    List<int[]> everyone = histories();
    List<String> fixed =
        Stream.of(
                spec.traitColumns(),
                List.of(columns.age()),
                List.copyOf(columns.initial().values()))
            .flatMap(List::stream)
            .toList();
    ModelSample complete =
        ModelSample.of(
            table.take(everyone.stream().mapToInt(rows -> rows[0]).toArray()),
            fixed,
            SurveyDesign.NONE,
            warning ->
                warnings.accept(
                    "Of people's first years, " + warning + " Their later years go too."));
    List<int[]> kept = IntStream.of(complete.rows()).mapToObj(everyone::get).toList();
    Table people = complete.table();
    int firstYear = (int) Vectors.min(people.numbers(columns.year()));
    int span =
        kept.stream().mapToInt(rows -> (int) years[rows[rows.length - 1]]).max().orElseThrow()
            - firstYear
            + 1;
    if (span > 200) {
      throw new DataException("%s spans %,d values, but should count years.", columns.year(), span);
    }
    ModelBuilder builder = new ModelBuilder(spec, people, span);
    StateNames names = new StateNames(spec);
    double[] ages = ModelSample.numbers(people, columns.age());
    double[][] starts =
        IntStream.range(0, kept.size())
            .mapToObj(person -> menu.slots().start(ages[person]))
            .toArray(double[][]::new);
    columns
        .initial()
        .forEach(
            (stock, column) -> {
              double[] values = ModelSample.numbers(people, column);
              IntStream.range(0, starts.length)
                  .forEach(person -> starts[person][names.slot(stock)] = values[person]);
            });
    List<Career> careers =
        IntStream.range(0, kept.size())
            .mapToObj(
                p ->
                    new Career(
                        builder.traitsOf(p),
                        starts[p],
                        (int) years[kept.get(p)[0]] - firstYear,
                        periods(kept.get(p), starts[p])))
            .toList();
    warn(kept, careers);
    return new Panel(spec, builder.model, builder.centres(), careers, people, firstYear);
  }

  private void warn(List<int[]> kept, List<Career> careers) {
    List<String> varying =
        spec.traitColumns().stream()
            .filter(
                name -> {
                  Column column = table.column(name);
                  return kept.stream()
                      .anyMatch(
                          rows ->
                              IntStream.of(rows)
                                  .anyMatch(
                                      row ->
                                          !column.isMissing(row)
                                              && (column.isText()
                                                  ? !column.text(row).equals(column.text(rows[0]))
                                                  : column.number(row) != column.number(rows[0]))));
                })
            .toList();
    if (!varying.isEmpty()) {
      warnings.accept(
          "These change over a person's years, but the model holds them at their first value: "
              + String.join(", ", varying)
              + ".");
    }
    if (unused > 0) {
      warnings.accept(
          Numbers.count(unused, "value")
              + " of grades or wages left out, for a year without such a school or without work.");
    }
    int cut =
        careers.stream()
            .mapToInt(career -> career.periods().size() - Em.usablePeriods(menu, career))
            .sum();
    if (cut > 0) {
      warnings.accept(
          Numbers.count(cut, "person-year")
              + " left out of the estimation: they follow a second missing grade or wage, or a second missing major.");
    }
  }

  /** Each person's rows, by year. */
  private List<int[]> histories() {
    Column ids = table.column(columns.id());
    if (ids.missingCount() > 0) {
      throw new DataException(
          "%s is missing in %s.", columns.id(), Numbers.count(ids.missingCount(), "row"));
    }
    List<int[]> histories = new ArrayList<>();
    for (int[] own :
        Groups.by(table.rows(), row -> ids.isText() ? ids.text(row) : ids.number(row)).members()) {
      int[] rows =
          IntStream.of(own)
              .boxed()
              .sorted(Comparator.comparingDouble(row -> years[row]))
              .mapToInt(row -> row)
              .toArray();
      for (int t = 0; t < rows.length; t++) {
        if (years[rows[t]] != Math.rint(years[rows[t]])) {
          throw refuse(rows[t], "needs a whole number as its year.");
        }
        if (t > 0 && years[rows[t]] != years[rows[t - 1]] + 1) {
          throw refuse(
              rows[t],
              years[rows[t]] == years[rows[t - 1]]
                  ? "has two rows. Keep one."
                  : "follows a gap since "
                      + Numbers.exact(years[rows[t - 1]])
                      + ". Drop the years after a gap, or fill it.");
        }
      }
      histories.add(rows);
    }
    return histories;
  }

  private DataException refuse(int row, String problem) {
    return new DataException(
        "The person with %s %s, in %s, %s",
        columns.id(),
        table.text(columns.id(), row),
        Double.isNaN(years[row]) ? "one row" : table.text(columns.year(), row),
        problem);
  }

  /** The place of a row's value among some names; negative if it is empty or "none". */
  private int place(String column, int row, List<String> names) {
    String text = column.isEmpty() ? "" : Table.fold(table.text(column, row).strip());
    if (!text.isEmpty() && !text.equals("none") && !names.contains(text)) {
      throw refuse(
          row,
          "has "
              + column
              + " \""
              + table.text(column, row)
              + "\". It must be missing, \"none\" or one of "
              + String.join(", ", new LinkedHashSet<>(names))
              + ".");
    }
    return names.indexOf(text);
  }

  private List<Career.Period> periods(int[] rows, double[] start) {
    int count = spec.schools().size();
    List<String> schools =
        Stream.concat(
                spec.schoolNames().stream(),
                spec.schools().stream().map(LearningSpec.School::college))
            .toList();
    List<String> jobs = spec.jobNames();
    List<Career.Period> periods = new ArrayList<>();
    double[] state = start;
    for (int row : rows) {
      int named = place(columns.school(), row, schools);
      Menu.Alternative choice =
          new Menu.Alternative(
              named >= count ? named - count : named, place(columns.work(), row, jobs));
      int status = Menu.status(state);
      if (!menu.alternatives(status).contains(choice)) {
        throw refuse(
            row,
            "chooses "
                + spec.nameOf(choice)
                + ", which is impossible "
                + (spec.schools().get(choice.school()).forGraduates() == (status == 1)
                    ? "with combine = false."
                    : status == 1 ? "after graduating." : "before graduating."));
      }
      if (graduated[row] != 0 && graduated[row] != 1 && !Double.isNaN(graduated[row])) {
        throw refuse(row, "has a value of " + columns.graduated() + " other than 0 and 1.");
      }
      boolean graduates = status == 0 && graduated[row] == 1;
      if (graduates && !menu.mayGraduate(state, choice)) {
        throw refuse(
            row,
            "graduates, which takes being at a school with a degree, in year "
                + spec.graduationFrom()
                + " of schooling or later.");
      }
      boolean graded =
          choice.school() != Menu.NONE
              && menu.schools().get(choice.school()).equation() != Menu.NONE;
      boolean paid = choice.job() != Menu.NONE;
      unused +=
          (graded || Double.isNaN(grades[row]) ? 0 : 1)
              + (paid || Double.isNaN(wages[row]) ? 0 : 1);
      boolean majorUnknown = named >= count && schools.lastIndexOf(schools.get(named)) > named;
      periods.add(
          new Career.Period(
              choice,
              majorUnknown,
              graded ? grades[row] : Double.NaN,
              paid ? wages[row] : Double.NaN,
              graduates));
      state = menu.after(state, choice, graduates);
    }
    return periods;
  }
}
