package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.ModelSample;

/** The dummies that split people by sex and by schooling. Either may be empty. */
record Split(String female, String college) implements Serializable {
  static final int GROUPS = 4;

  int sexes() {
    return female.isEmpty() ? 1 : 2;
  }

  String sex(int sex) {
    return female.isEmpty() ? "all" : sex == 0 ? "men" : "women";
  }

  String name(int sex, int schooling) {
    String school = schooling == 0 ? "high_school" : "college";
    return college.isEmpty() ? sex(sex) : female.isEmpty() ? school : sex(sex) + "_" + school;
  }

  List<String> names() {
    return IntStream.range(0, GROUPS)
        .filter(this::exists)
        .mapToObj(g -> name(g / 2, g % 2))
        .toList();
  }

  boolean exists(int group) {
    return group / 2 < sexes() && (group % 2 == 0 || !college.isEmpty());
  }

  /** Makes any refusal of a step name the group for which it is taken. */
  <T> T naming(String group, Supplier<T> step) {
    try {
      return step.get();
    } catch (EstimationException e) {
      throw group.equals("all")
          ? e
          : new EstimationException("For %s: %s", group, String.valueOf(e.getMessage()));
    }
  }

  List<String> columns() {
    return Stream.of(female, college).filter(name -> !name.isEmpty()).toList();
  }

  /** By row: twice the sex plus the schooling. */
  double[] groups(Table table) {
    return Vectors.plus(dummy(table, college), 2, dummy(table, female));
  }

  private static double[] dummy(Table table, String column) {
    return column.isEmpty()
        ? new double[table.rows()]
        : ModelSample.dummy(column, ModelSample.numbers(table, column));
  }
}
