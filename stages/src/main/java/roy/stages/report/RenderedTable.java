package roy.stages.report;

import java.util.List;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.reports.Rendered;

/** Rendered exhibits as the rows of a table, which is how they pass between stages. */
public final class RenderedTable {
  private RenderedTable() {}

  /** An exhibit that names no stages is put down to all of {@code stages}. */
  static Table write(List<Rendered> exhibits, List<String> stages) {
    TableBuilder table =
        new TableBuilder()
            .texts(
                "id",
                "kind",
                "title",
                "counterpart",
                "notes",
                "stages",
                "html",
                "file",
                "csv",
                "binary")
            .numbers("simulated");
    for (Rendered e : exhibits) {
      table.row(
          e.id(),
          e.isFigure() ? "figure" : "table",
          e.title(),
          e.counterpart(),
          String.join("\n", e.notes()),
          String.join("\n", e.stages().isEmpty() ? stages : e.stages()),
          e.html(),
          e.file(),
          e.csv(),
          e.binary(),
          e.simulated() ? 1 : 0);
    }
    return table.build();
  }

  public static List<Rendered> read(Table table) {
    return IntStream.range(0, table.rows())
        .mapToObj(
            row ->
                new Rendered(
                    table.text("id", row),
                    table.text("kind", row).equals("figure"),
                    table.numbers("simulated")[row] == 1,
                    table.text("title", row),
                    table.text("counterpart", row),
                    table.text("notes", row).lines().toList(),
                    table.text("stages", row).lines().toList(),
                    table.text("html", row),
                    table.text("file", row),
                    table.text("csv", row),
                    table.text("binary", row)))
        .toList();
  }
}
