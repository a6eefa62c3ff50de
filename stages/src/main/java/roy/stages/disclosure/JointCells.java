package roy.stages.disclosure;

import java.util.List;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.Design;
import roy.stages.formula.Term;

/**
 * The cells that a formula's dummies and factors form together, such as an omitted category, or
 * those in whom two dummies differ.
 */
final class JointCells {
  private JointCells() {}

  /**
   * Whether a sum of the terms' coefficients could single out fewer than so many people. Each of m
   * people who are singled out has a leverage of at least 1 / m.
   */
  static boolean maySingleOut(List<Term> terms, People people, int least) {
    Table table = people.table();
    if (terms.size() < 2) {
      return false;
    }
    Basis basis =
        Basis.of(
            Columns.of(Vectors.constant(table.rows(), 1))
                .append(Design.of(terms, List.of(), true, table).evaluate(table)));
    Groups persons =
        people.id().isEmpty()
            ? Groups.singletons(table.rows())
            : Groups.by(table.rows(), table.column(people.id())::text);
    double[] rows = persons.sums(Vectors.constant(table.rows(), 1));
    double[] explained = new double[persons.count()];
    for (double[] column : basis.columns().list()) {
      double[] sums = persons.sums(column);
      Vectors.addProduct(explained, sums, sums);
    }
    return IntStream.range(0, rows.length)
        .anyMatch(person -> explained[person] / rows[person] * (least - 1) > 1 - 1e-9);
  }
}
