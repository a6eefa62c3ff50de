package roy.data.duckdb;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import org.duckdb.DuckDBColumnType;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBDataChunkWriter;
import org.duckdb.DuckDBFunctions;
import org.duckdb.DuckDBTableFunction;
import org.duckdb.DuckDBTableFunctionBindInfo;
import org.duckdb.DuckDBTableFunctionBuilder;
import org.duckdb.DuckDBTableFunctionCallInfo;
import org.duckdb.DuckDBTableFunctionInitInfo;
import org.duckdb.DuckDBWritableVector;
import org.jspecify.annotations.Nullable;
import roy.data.Column;
import roy.data.Sha256;
import roy.data.Table;

/**
 * Hands a table to DuckDB a column at a time, in chunks of rows. A column goes as text or as
 * doubles, and SQL casts it.
 */
final class TableStream implements DuckDBTableFunction<Table, TableStream.Progress, Void> {

  /** How far each column has been read. */
  static final class Progress {
    final List<ColumnCursor> cursors;
    int rowsLeft;

    Progress(Table table) {
      cursors = table.columns().stream().map(ColumnCursor::new).toList();
      rowsLeft = table.rows();
    }
  }

  private final Table table;

  private TableStream(Table table) {
    this.table = table;
  }

  /** The query that gives its rows on this connection, as often as it is run. */
  static String offer(DuckDBConnection connection, String name, Table table, List<String> types)
      throws SQLException {
    String function = "roy_rows_" + new Sha256().add(name).hex();
    try (DuckDBTableFunctionBuilder builder = DuckDBFunctions.tableFunction()) {
      builder.withName(function).withFunction(new TableStream(table)).register(connection);
    }
    StringJoiner select = new StringJoiner(", ", "select ", " from " + function + "()");
    for (int j = 0; j < types.size(); j++) {
      String value =
          switch (types.get(j)) {
            case "DATE" -> "date '1970-01-01' + c" + j + "::integer";
            case "TIMESTAMP" -> "make_timestamp(c" + j + "::bigint)";
            default -> "c" + j + "::" + types.get(j);
          };
      select.add(value + " as " + DuckDb.identifier(table.columns().get(j).name()));
    }
    return select.toString();
  }

  @Override
  public Table bind(DuckDBTableFunctionBindInfo info) {
    for (int j = 0; j < table.columns().size(); j++) {
      info.addResultColumn(
          "c" + j,
          table.columns().get(j).isText() ? DuckDBColumnType.VARCHAR : DuckDBColumnType.DOUBLE);
    }
    info.setCardinality(table.rows(), true);
    return table;
  }

  @Override
  public Progress init(DuckDBTableFunctionInitInfo info) {
    return new Progress(table);
  }

  @Override
  public long apply(DuckDBTableFunctionCallInfo info, DuckDBDataChunkWriter chunk) {
    Progress progress = info.getInitData();
    int rows = (int) Math.min(chunk.capacity(), progress.rowsLeft);
    for (int j = 0; j < progress.cursors.size(); j++) {
      progress.cursors.get(j).copy(rows, chunk.vector(j));
    }
    progress.rowsLeft -= rows;
    return rows;
  }

  /** A place in a column, of which one part is in the heap. */
  static final class ColumnCursor {
    private final Iterator<Column> rest;
    private Column part = Column.ofNumbers("");
    private int next;

    ColumnCursor(Column column) {
      rest = column.parts().iterator();
    }

    void copy(int rows, DuckDBWritableVector vector) {
      for (int done = 0; done < rows; ) {
        if (next == part.size()) {
          part = rest.next();
          next = 0;
        }
        int count = Math.min(rows - done, part.size() - next);
        if (part.isText()) {
          @Nullable String[] texts = new String[count];
          Arrays.setAll(texts, k -> part.isMissing(next + k) ? null : part.text(next + k));
          vector.setStrings(done, texts);
        } else {
          copyNumbers(count, vector, done);
        }
        next += count;
        done += count;
      }
    }

    private void copyNumbers(int count, DuckDBWritableVector vector, int at) {
      double[] numbers = part.numbers();
      for (int k = 0; k < count; k++) {
        if (Double.isNaN(numbers[next + k])) {
          vector.setNull(at + k);
        } else {
          vector.setDouble(at + k, numbers[next + k]);
        }
      }
    }
  }
}
