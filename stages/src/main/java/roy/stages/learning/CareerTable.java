package roy.stages.learning;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.Slots;
import roy.econometrics.linalg.Vectors;

/**
 * Careers as a table with a row for each person and year, in which the people's own columns are
 * repeated.
 */
final class CareerTable {
  private CareerTable() {}

  /** {@code outcome} makes the column of a grade or a wage from its term. */
  static Table of(
      LearningSpec spec,
      PanelColumns columns,
      Table people,
      List<Career> careers,
      int firstYear,
      BiFunction<String, double[], Column> outcome) {
    int[] owners =
        IntStream.range(0, careers.size())
            .flatMap(person -> careers.get(person).periods().stream().mapToInt(period -> person))
            .toArray();
    int[] times =
        careers.stream()
            .flatMapToInt(career -> IntStream.range(0, career.periods().size()))
            .toArray();
    List<Career.Period> all =
        careers.stream().flatMap(career -> career.periods().stream()).toList();
    Function<ToDoubleFunction<Career.Period>, double[]> numbers =
        part -> all.stream().mapToDouble(part).toArray();
    Table table =
        people
            .take(owners)
            .with(
                Column.ofNumbers(
                    columns.year(),
                    Vectors.generate(
                        owners.length,
                        row -> firstYear + careers.get(owners[row]).firstYear() + times[row])))
            .with(
                Column.ofNumbers(
                    columns.age(),
                    Vectors.generate(
                        owners.length,
                        row -> careers.get(owners[row]).start()[Slots.AGE] + times[row])));
    if (!columns.school().isEmpty()) {
      table =
          table.with(
              Column.ofTexts(
                  columns.school(),
                  all.stream().map(period -> school(spec, period)).toArray(String[]::new)));
    }
    table =
        table.with(
            Column.ofTexts(
                columns.work(),
                all.stream()
                    .map(
                        period ->
                            period.choice().job() == Menu.NONE
                                ? "none"
                                : spec.jobs().get(period.choice().job()).name())
                    .toArray(String[]::new)));
    if (!columns.grade().isEmpty()) {
      table = table.with(outcome.apply(columns.grade(), numbers.apply(Career.Period::grade)));
    }
    table = table.with(outcome.apply(columns.wage(), numbers.apply(Career.Period::wage)));
    return columns.graduated().isEmpty()
        ? table
        : table.with(
            Column.ofNumbers(
                columns.graduated(), numbers.apply(period -> period.graduates() ? 1 : 0)));
  }

  private static String school(LearningSpec spec, Career.Period period) {
    if (period.choice().school() == Menu.NONE) {
      return "none";
    }
    LearningSpec.School school = spec.schools().get(period.choice().school());
    return period.majorUnknown() ? school.college() : school.name();
  }
}
