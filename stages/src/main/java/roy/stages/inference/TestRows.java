package roy.stages.inference;

import java.util.List;
import roy.data.Numbers;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.report.Presentation;

/** Shows the results of tests after estimation. */
final class TestRows {
  private TestRows() {}

  static void present(List<Hypothesis> hypotheses, Presentation page) {
    Estimates estimates = page.estimates();
    TableExhibit table =
        new TableExhibit(
            Caption.of("tests", "Tests of the estimates")
                .note(
                    "The estimate is an equation's left side less its right, with its standard error by the delta method. Several equations get Wald's F test."),
            List.of("Estimate", "F", "p-value"));
    for (Hypothesis hypothesis : hypotheses) {
      Key key = new Key(Hypothesis.GROUP, hypothesis.name());
      Estimate found = estimates.get(key);
      boolean joint = Double.isNaN(found.error());
      String equations = String.join(", ", hypothesis.equations());
      if (found.exists()) {
        Cell p = Cell.pValue(estimates.pValue(key));
        table.row(
            equations,
            joint ? Cell.EMPTY : Presentation.cell(found),
            joint ? Cell.fixed(found.value(), 2) : Cell.EMPTY,
            p);
        page.checkedFinding(
            "The test of "
                + equations
                + " has "
                + (joint
                    ? "F = " + Numbers.fixed(found.value(), 2)
                    : "an estimate of " + Presentation.inWords(found))
                + " and p "
                + (p.shown().startsWith("<") ? "< " + p.shown().substring(1) : "= " + p.shown())
                + ".");
      }
    }
    if (!table.isEmpty()) {
      page.add(table);
    }
  }
}
