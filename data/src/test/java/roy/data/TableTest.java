package roy.data;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.util.List;
import java.util.Map;
import org.duckdb.DuckDBConnection;
import org.junit.jupiter.api.Test;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;
import roy.data.duckdb.TableLoader;

class TableTest {
  private final Table table =
      Table.of(
          Column.ofNumbers("Wage", 1.5, Double.NaN, -0.0),
          Column.ofTexts("town", "a", null, "Ö\0\"\n"),
          Column.of("flag", Column.Type.BOOLEAN, new double[] {1, 0, Double.NaN}),
          Column.of("day", Column.Type.DATE, new double[] {-1, 0, Double.NaN}),
          Column.of("time", Column.Type.TIMESTAMP, new double[] {-1, 1.7e15 + 1, Double.NaN}),
          Column.ofNumbers("whole", 0x1p53, -3, Double.NaN),
          Column.ofNumbers("huge", Double.POSITIVE_INFINITY, 1e300, Double.MIN_VALUE));

  @Test
  void theHashOfSomeColumnsFollowsFromTheDigestAndIgnoresTheOthers() {
    List<String> wage = List.of("wage");
    assertEquals(table.select(wage).digest(), table.digest().select(wage));
    assertEquals(
        table.select(wage).digest(),
        table.with(Column.ofTexts("town", "x", "y", "z")).digest().select(wage));
    assertNotEquals(table.digest().hash(), table.take(new int[] {1, 0, 2}).digest().hash());
    assertNotEquals(Column.ofTexts("t", "ab", "c").hash(), Column.ofTexts("t", "a", "bc").hash());
    assertNotEquals(
        Column.ofTexts("t", "").hash(), Column.ofTexts("t", new String[] {null}).hash());
  }

  @Test
  void aTableSurvivesTheCodecAndDuckDb() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TableCodec.write(table, new DataOutputStream(bytes));
    assertEquals(
        table.digest(),
        TableCodec.read(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())))
            .digest());
    try (DuckDBConnection duck = DuckDb.open("", Map.of())) {
      TableLoader.load(duck, "main", "t", table);
      assertEquals(table.digest(), QueryReader.read(duck, "select * from t").digest());
      assertEquals(
          List.of("9007199254740993"),
          QueryReader.read(duck, "select 9007199254740993 as id").texts("id"));
    }
  }

  @Test
  void textThatASpreadsheetWouldRunStaysText() {
    assertEquals(
        "t,n\n'=1+1,-1\n\"'@a,b\",2\n",
        Csv.write(Table.of(Column.ofTexts("t", "=1+1", "@a,b"), Column.ofNumbers("n", -1, 2))));
  }

  @Test
  void aMisspeltColumnGetsTheNearestName() {
    assertTrue(
        assertThrows(DataException.class, () -> table.column("wgae"))
            .getMessage()
            .endsWith("Did you mean \"Wage\"?"));
  }
}
