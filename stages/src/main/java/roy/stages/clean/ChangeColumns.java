package roy.stages.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.formula.Atom;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/**
 * Gives the values that a policy sets: for each variant of it, a table with a row for each of the
 * sample's. Every expression sees the sample as it was.
 */
public record ChangeColumns(List<Map<String, Sql>> set) implements Stage {
  /** The variants' tables are numbered under this name. */
  public static final String CHANGED = "changed";

  public static List<String> outputs(int variants) {
    return IntStream.rangeClosed(1, variants).mapToObj(n -> CHANGED + "." + n).toList();
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table sample = context.input(Sample.DATA);
    Table numbered =
        sample.with(Column.ofNumbers("roy_row", Vectors.generate(sample.rows(), row -> row)));
    Map<String, Table> tables = new TreeMap<>();
    try (SqlSession session =
        SqlSession.open(
            Map.of("sample", numbered), List.copyOf(set.get(0).values()), context::warn)) {
      for (Map<String, Sql> variant : set) {
        List<Column> changed = new ArrayList<>();
        new TreeMap<>(variant)
            .forEach((column, sql) -> changed.add(values(session, column, sql, sample.rows())));
        tables.put(outputs(set.size()).get(tables.size()), Table.of(changed));
      }
    }
    return tables;
  }

  private static Column values(SqlSession session, String column, Sql sql, int rows) {
    String what = "The new value of " + column;
    Table values =
        session.query(
            "select (" + sql.executable() + ") as roy_value from \"sample\" order by roy_row",
            what);
    if (values.rows() != rows) {
      throw new DataException("%s must have one value for each row.", what);
    }
    return values.column("roy_value").renamed(column);
  }

  /** The rows of a model, with the values of one variant in place. */
  public static Table apply(Table changes, ModelSample rows) {
    Table table = rows.table();
    Table result = table;
    for (Column column : changes.take(rows.rows()).columns()) {
      if (column.missingCount() > 0 && !Atom.isStandIn(column)) {
        throw new DataException(
            "The policy leaves %s missing in %s of the model.",
            column.name(), Numbers.count(column.missingCount(), "row"));
      }
      if (table.has(column.name()) && column.isText() != table.column(column.name()).isText()) {
        throw new DataException(
            "The policy sets %s to %s, which is not the column's type.",
            column.name(), column.type().label());
      }
      // A dummy that was true or false may be set to 1 or 0, and the other way round.
      boolean convert =
          table.has(column.name())
              && !column.isText()
              && Arrays.stream(column.numbers()).allMatch(v -> v == 0 || v == 1);
      result =
          result.with(
              convert
                  ? Column.of(column.name(), table.column(column.name()).type(), column.numbers())
                  : column);
    }
    return result;
  }
}
