package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.duckdb.DuckDBConnection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.DataException;
import roy.data.Table;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;
import roy.data.duckdb.TableLoader;

/** Files that are long enough to be parsed in batches, packed, and fetched in slices. */
class LongFilesTest {

  private static final int ROWS = 150_000;

  @TempDir Path folder;

  private Path csv(IntFunction<String> line, String foot) throws IOException {
    return Files.writeString(
        folder.resolve("d.csv"),
        IntStream.range(0, ROWS)
            .mapToObj(line)
            .collect(Collectors.joining("\n", "id,score,income,day,town\n", "\n" + foot)));
  }

  @Test
  void everyCellKeepsItsRow() throws IOException {
    Dataset data =
        DataFiles.read(
            csv(
                row ->
                    row
                        + ","
                        + (row % 10 == 0 ? "-9" : row + ".25")
                        + ","
                        + (row % 1000 == 1 ? "\"1,200\"" : "NA")
                        + ","
                        + LocalDate.ofEpochDay(row)
                        + ","
                        + (row < 70_000 ? "7" : row % 2 == 0 ? "\"A,\nB\"" : " C" + row % 3),
                "Source: the school board\n"),
            new ReadOptions(
                "", "", "", -1, List.of(), List.of(), List.of(-9.0), List.of(), "", "", ""));
    Table table = data.table();
    assertArrayEquals(IntStream.range(0, ROWS).asDoubleStream().toArray(), table.numbers("id"));
    assertArrayEquals(
        IntStream.range(0, ROWS)
            .mapToDouble(row -> row % 10 == 0 ? Double.NaN : row + 0.25)
            .toArray(),
        table.numbers("score"));
    assertArrayEquals(
        IntStream.range(0, ROWS).mapToDouble(row -> row % 1000 == 1 ? 1200 : Double.NaN).toArray(),
        table.numbers("income"));
    assertEquals(Column.Type.DATE, table.column("day").type());
    assertArrayEquals(table.numbers("id"), table.numbers("day"));
    assertEquals(
        IntStream.range(0, ROWS)
            .mapToObj(row -> row < 70_000 ? "7" : row % 2 == 0 ? "A,\nB" : "C" + row % 3)
            .toList(),
        table.texts("town"));
    assertTrue(
        data.warnings().toString().contains("taken to be notes"), data.warnings().toString());
  }

  @Test
  void aLateSlipIsNamedByItsLine() throws IOException {
    Path file = csv(row -> row + "," + (row == 123_456 ? "1O" : "10") + ",1,2,3", "");
    assertTrue(
        assertThrows(DataException.class, () -> DataFiles.read(file, ReadOptions.DEFAULTS))
            .getMessage()
            .contains("\"1O\" on line 123458"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"row", "file_row_number"})
  void aParquetFileComesInItsOrderWhateverItsColumnsAreCalled(String name)
      throws IOException, SQLException {
    Path file = folder.resolve("d.parquet");
    int rows = 250_000;
    try (DuckDBConnection connection = DuckDb.open("", Map.of())) {
      DuckDb.execute(
          connection,
          "copy (select -i as \""
              + name
              + "\", i + (i // 249999) * 9007199254740992 as id"
              + IntStream.range(0, 70)
                  .mapToObj(k -> ", true as c" + k)
                  .collect(Collectors.joining())
              + " from range("
              + rows
              + ") t(i)) to "
              + DuckDb.literal(file.toString()));
    }
    Table table = DataFiles.read(file, ReadOptions.DEFAULTS).table();
    assertArrayEquals(
        IntStream.range(0, rows).mapToDouble(row -> -row).toArray(), table.numbers(name));
    assertEquals("17", table.text("id", 17));
    assertEquals("9007199254990991", table.text("id", rows - 1));
  }

  @Test
  void aLargeTableOfEveryTypeComesBackFromDuckDbAsItWent() throws SQLException {
    List<Column> columns = new ArrayList<>();
    for (Column.Type type : Column.Type.values()) {
      ColumnBuilder values = new ColumnBuilder(type.name(), type, 1000 * type.ordinal());
      for (int row = 0; row < ROWS; row++) {
        if (row % (7 + type.ordinal()) == 3) {
          values.addMissing();
        } else if (type == Column.Type.TEXT) {
          values.add(row % 5 == 0 ? "" : "Zoë's school number " + row % 999);
        } else {
          values.add(
              type == Column.Type.BOOLEAN
                  ? row % 2
                  : (row - 9000) * (type == Column.Type.DATE ? 1 : 12_345_678_901.0));
        }
      }
      columns.add(values.build());
    }
    Table table =
        Table.of(columns)
            .with(
                Column.ofNumbers(
                    "share", IntStream.range(0, ROWS).mapToDouble(row -> 1.0 / row).toArray()));
    try (DuckDBConnection connection = DuckDb.open("", Map.of())) {
      TableLoader.load(connection, "main", "a \"table\"", table);
      assertEquals(
          table.digest(),
          QueryReader.read(connection, "from " + DuckDb.identifier("a \"table\"")).digest());
      TableLoader.view(connection, "streamed", table);
      assertEquals(table.digest(), QueryReader.read(connection, "from streamed").digest());
      assertEquals(
          ROWS,
          QueryReader.read(
                  connection, "select count(*) as n from streamed a join streamed b using (share)")
              .numbers("n")[0]);
    }
  }

  @Test
  void aDayThatNoCalendarHasIsNamed() throws IOException {
    Dataset data =
        DataFiles.read(
            csv(row -> row + ",1,2,2001-02-" + (row == 99_999 ? 30 : 13) + ",3", ""),
            ReadOptions.DEFAULTS);
    assertTrue(data.table().column("day").isText());
    assertTrue(
        data.warnings().toString().contains("\"2001-02-30\" is not one"),
        data.warnings().toString());
  }
}
