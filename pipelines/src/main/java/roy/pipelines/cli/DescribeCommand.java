package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import roy.data.Column;
import roy.data.ColumnSummary;
import roy.data.Labels;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.read.Dataset;
import roy.stages.formula.Design;

/** {@code roy describe}. */
@Command(
    name = "describe",
    description = "Lists a data file's columns, types, labels, missing counts and ranges.")
final class DescribeCommand extends FileCommand {
  private static final int MOST_VALUES = 6;
  private static final int LONGEST_TEXT = 24;

  @Parameters(paramLabel = "FILE", description = "A data file.")
  Path file = Path.of("");

  DescribeCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    Dataset data = look(file);
    Table table = data.table();
    console
        .out()
        .println(
            Numbers.count(table.rows(), "row")
                + ", "
                + Numbers.count(table.columns().size(), "column"));
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("column", "type", "missing", "min", "max", "mean", "label")));
    table.columns().forEach(column -> rows.add(row(column, data.labels())));
    aligned(rows)
        .forEach(line -> console.out().println(RunSummary.printable(line.replace('\n', ' '))));
    return ExitStatus.DONE;
  }

  private static List<String> row(Column column, Labels labels) {
    ColumnSummary summary = ColumnSummary.of(column);
    List<String> range;
    if (column.isText()) {
      List<String> levels = Design.levels(column);
      range =
          levels.isEmpty()
              ? List.of("", "", "")
              : List.of(
                  cut(levels.get(0)),
                  cut(levels.get(levels.size() - 1)),
                  Numbers.count(levels.size(), "value"));
    } else if (column.type() == Column.Type.NUMBER) {
      range =
          DoubleStream.of(summary.min(), summary.max(), summary.mean())
              .mapToObj(v -> v == Math.rint(v) ? Numbers.exact(v) : Numbers.significant(v, 6))
              .toList();
    } else {
      Column ends = Column.of("", column.type(), new double[] {summary.min(), summary.max()});
      range =
          List.of(
              ends.text(0),
              ends.text(1),
              column.type() == Column.Type.BOOLEAN ? Numbers.significant(summary.mean(), 6) : "");
    }
    Map<String, String> values = labels.values(column.name());
    String coded =
        values.entrySet().stream()
            .limit(MOST_VALUES)
            .map(e -> e.getKey() + " " + e.getValue())
            .collect(Collectors.joining(", "));
    String label =
        labels.column(column.name()).orElse("")
            + (values.isEmpty()
                ? ""
                : " [" + coded + (values.size() > MOST_VALUES ? ", ...]" : "]"));
    return List.of(
        column.name(),
        column.type().label(),
        Numbers.count(column.missingCount()),
        range.get(0),
        range.get(1),
        range.get(2),
        label.strip());
  }

  private static String cut(String text) {
    return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT - 3) + "..." : text;
  }
}
