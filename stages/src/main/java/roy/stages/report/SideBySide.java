package roy.stages.report;

import java.io.Serializable;
import java.util.List;
import roy.data.Spelling;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * A table of the study's own, with a column for each of several models or policies.
 *
 * @param rows a row without a term stands for all the terms of its group
 * @param headers one for each model; input {@code model.N} has the estimates of the Nth
 */
public record SideBySide(
    Subject subject,
    String title,
    String counterpart,
    List<String> notes,
    List<String> headers,
    List<Row> rows)
    implements ExhibitStage {

  /** A row; an empty label or panel means the default. */
  public record Row(String group, String term, String label, String panel)
      implements Serializable {}

  @Override
  public void present(StageContext context, Presentation page) {
    List<Estimates> models = context.numbered("model").stream().map(Estimates::from).toList();
    Caption caption =
        Caption.of("table", title)
            .after(counterpart)
            .note("Standard errors are in parentheses.")
            .note(notes.toArray(String[]::new));
    TableExhibit table = new TableExhibit(caption, headers);
    for (Row row : rows) {
      List<String> known =
          models.stream().flatMap(model -> model.terms(row.group()).stream()).distinct().toList();
      if (known.isEmpty() || !(row.term().isEmpty() || known.contains(row.term()))) {
        List<String> groups =
            models.stream().flatMap(model -> model.groups().stream()).distinct().toList();
        String hint =
            known.isEmpty() ? Spelling.hint(row.group(), groups) : Spelling.hint(row.term(), known);
        context.warn(
            ("None of the table's models estimates " + row.group() + " " + row.term()).strip()
                + ", so the row is left out."
                + hint.replace("\n ", ""));
      }
      table.panel(row.panel());
      for (String term : row.term().isEmpty() ? known : List.of(row.term())) {
        table.row(
            row.label().isEmpty() || row.term().isEmpty() ? page.label(term) : row.label(),
            models.stream()
                .map(model -> cell(model.get(row.group(), term), row.group(), term))
                .toList());
      }
    }
    page.add(
        table
            .panel("Fit")
            .row(
                "Observations",
                models.stream().map(model -> Cell.count(model.value("fit", "n"))).toList()));
  }

  private static Cell cell(Estimate estimate, String group, String term) {
    if (Double.isNaN(estimate.error()) && term.endsWith("_p")) {
      return Cell.pValue(estimate.value());
    }
    return group.equals("fit") && estimate.value() == Math.rint(estimate.value())
        ? Cell.count(estimate.value())
        : Presentation.cell(estimate);
  }
}
