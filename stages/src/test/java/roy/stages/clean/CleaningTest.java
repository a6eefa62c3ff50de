package roy.stages.clean;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.duckdb.DuckDBConnection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.data.Column;
import roy.data.Csv;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Table;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;

class CleaningTest {
  private static final Table PEOPLE =
      Table.of(
          Column.ofNumbers("id", 1, 2, 3, 4, 5),
          Column.ofNumbers("x", 1, 2, 3, 10, Double.NaN),
          Column.ofNumbers("year", 1990, 1990, 1991, 1991, 1991));
  private static final Table PRICES =
      Table.of(Column.ofNumbers("year", 1990, 1991), Column.ofNumbers("cpi", 80, 100));

  private static Map<String, Table> clean(String sql, String... rules) {
    Labels labels = new Labels();
    labels.putColumn("x", "Pay");
    Map<String, Table> inputs =
        Map.of(
            "people",
            PEOPLE,
            "prices",
            PRICES,
            "people:labels",
            labels.toTable(),
            "prices:labels",
            new Labels().toTable());
    List<CleanSample.Rule> keep =
        Stream.of(rules).map(rule -> new CleanSample.Rule(rule, Sql.expression(rule))).toList();
    return new CleanSample(
            Sql.query(sql), keep, List.of("people", "prices"), Map.of(), "", List.of())
        .run(new StageContext(inputs, null, null));
  }

  private static double[] values(String expression) {
    return clean("select " + expression + " as v from people order by id").get("data").numbers("v");
  }

  private static void assertRefused(String sql, String phrase) {
    String message = assertThrows(DataException.class, () -> clean(sql)).getMessage();
    assertTrue(message.contains(phrase), message);
  }

  @Test
  void rulesApplyInTurnAndAreCounted() {
    Map<String, Table> result = clean("from people", "x < 10", "x > avg(x) over () - 0.5");
    assertArrayEquals(new double[] {5, 3, 2}, result.get("selection").numbers("rows"));
    assertArrayEquals(new double[] {2, 3}, result.get("data").numbers("id"));
    assertTrue(
        assertThrows(DataException.class, () -> clean("from people", "x > 99"))
            .getMessage()
            .contains("leaves no rows"));
  }

  @Test
  void standardisingAndCodingLeaveMissingValuesMissing() {
    double none = Double.NaN;
    double sd = Math.sqrt(50.0 / 3);
    double half = Math.sqrt(0.5);
    assertArrayEquals(
        new double[] {-3 / sd, -2 / sd, -1 / sd, 6 / sd, none}, values("standardize(x)"), 1e-14);
    assertArrayEquals(
        new double[] {-half, half, -half, half, none}, values("standardise(x, year)"), 1e-14);
    // R's quantile(c(1, 2, 3, 10), c(0.25, 0.75)) is 1.75 and 4.75.
    assertArrayEquals(new double[] {1, 2, 3, 4.75, none}, values("top_code(x, 0.75)"));
    assertArrayEquals(new double[] {1.75, 2, 3, 10, none}, values("bottom_code(x, 0.25)"));
    assertArrayEquals(new double[] {1.75, 2, 3, 4.75, none}, values("winsorize(x, 0.25, 0.75)"));
    assertArrayEquals(new double[] {1, 1.5, 3, 6.5, none}, values("top_code(x, 0.5, year)"));
  }

  @Test
  void deflatingNeedsAPriceForEveryPeriod() {
    assertArrayEquals(
        new double[] {1.25, 2.5, 3, 10, Double.NaN}, values("deflate(x, year, prices, 1991)"));
    assertRefused(
        "select deflate(x, year + 1, prices, 1991) from people", "no positive value for 1992");
    assertEquals(
        Set.of("people", "prices"),
        Sql.query("select deflate(x, year, prices, 1991) from people").tables().required());
  }

  @Test
  void roundsGoFromWideToLong() {
    Table table =
        clean(
                "select id, to_long(round := [1979, 1980], pay := [x, 2 * x]) from people where id in (2, 5)")
            .get("data");
    assertEquals("id,round,pay\n2,1979,2\n2,1980,4\n5,1979,\n5,1980,\n", Csv.write(table));
    assertRefused(
        "select to_long(round := [1, 2, 3], pay := [x, x]) from people",
        "pay does not have one value for each round");
  }

  @Test
  void transcendentalFunctionsAreTheSameOnEveryMachine() {
    Table table =
        clean(
                "select x, ln(x) a, exp(x) b, x ^ 1.7 c, x ** 1.7 d, power(x, 1.7) e, log(x) f, log2(8) g, ln(null) h from (select (range + 1) / 777 as x from range(20000))")
            .get("data");
    double[] x = table.numbers("x");
    assertArrayEquals(Vectors.map(x, StrictMath::log), table.numbers("a"));
    assertArrayEquals(Vectors.map(x, StrictMath::exp), table.numbers("b"));
    Stream.of("c", "d", "e")
        .forEach(
            name ->
                assertArrayEquals(
                    Vectors.map(x, v -> StrictMath.pow(v, 1.7)), table.numbers(name)));
    assertArrayEquals(Vectors.map(x, StrictMath::log10), table.numbers("f"));
    assertEquals(3, table.numbers("g")[0]);
    assertTrue(table.column("h").isMissing(0));
    assertRefused("select ln(x - 1) from people", "cannot take the logarithm of 0");
    assertEquals(Double.NaN, values("case when x > 1 then ln(x - 1) end")[0]);
  }

  @Test
  void sqlSeesNoFileAndNoClockAndRunsOneQuery(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("own.csv"), "a\n1\n");
    assertRefused("from '" + file + "'", "cannot read files");
    assertRefused("from read_csv('" + file + "')", "cannot read files");
    assertRefused("from \"" + file + "\"", "The query failed");
    assertRefused("select now()", "can differ from run to run");
    assertRefused("select \"RANDOM\" ()", "can differ from run to run");
    assertRefused("select current_date", "can differ from run to run");
    assertRefused("from people using sample 2", "can differ from run to run");
    assertRefused("select 1; drop table people", "more than one statement");
    assertRefused("drop table people", "must be a query");
    assertRefused("select 1) union (select 2", "not opened");
  }

  @Test
  void everyFunctionThatDuckDbCallsUnsteadyIsRefused() throws SQLException {
    try (DuckDBConnection duck = DuckDb.open("", Map.of())) {
      List<String> names =
          QueryReader.read(
                  duck,
                  "select distinct function_name n from duckdb_functions() where stability <> 'CONSISTENT' order by n")
              .texts("n");
      assertTrue(names.contains("random"));
      assertEquals(
          List.of("error"),
          names.stream().filter(Sql.UNSTEADY.asMatchPredicate().negate()).toList());
    }
  }

  @Test
  void aColumnThatWouldSilentlyBeRenamedIsAnError() {
    assertRefused("select *, x + 1 as X from people", "two columns named");
    assertRefused("select [1] as nested", "has the type");
    assertRefused("select yaer from people", "\"year\"");
  }

  @Test
  void labelsFollowRenamesButNotComputations() {
    Labels labels =
        Labels.from(
            clean("select p.x as pay, 2 * x as double_pay, ln(x) as x from people p")
                .get("labels"));
    assertEquals(
        List.of(Optional.of("Pay"), Optional.empty(), Optional.empty()),
        Stream.of("pay", "double_pay", "x").map(labels::column).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "select college, b from a | a",
        "select * from a, b as x left join \"C\" using (id), (select 1 from d) where y in (1, z) | a b c d",
        "with w(id) as (select 1 from a), v as materialized (from w) select * from v join b on true | a b",
        "select extract(year from day), x is distinct from y, 'from z' from a /* from q */ order by p, q | a",
        "from a select b, c | a",
        "select * from range(3), a, lateral (select u from b) | a b",
        "unpivot a on x, y into name n value v | a",
        "select * from main.a | a",
        "from (summarize select * from a) | a",
        "from (describe a) | a",
        "from (table a except table b) | a b",
        "select a.from, x as from from (a join b using (id)) | a b"
      })
  void theTablesOfAQueryAreFoundWithoutRunningIt(String sql, String tables) {
    assertEquals(tables, String.join(" ", Sql.query(sql).tables().required()));
  }

  @Test
  void removingLayoutKeepsTheMeaning() {
    String sql =
        "select 1.e2 a, 'it''s  --' b, e'\\'' c, $$x;$$ d, [1,2,3][2] e, x::int-1 f, -x<=-1 g, {'k': 7}.k h, list_transform([1], lambda v: v+1)[1] i,\n 7//2 j from people limit 1";
    assertEquals(
        "a,b,c,d,e,f,g,h,i,j\n100,it's  --,',\"x;\",2,0,true,7,2,3\n",
        Csv.write(clean(sql).get("data")));
    assertEquals(
        List.of("id", "1990", "1991"),
        clean("pivot people on year using sum(x) group by id").get("data").names());
  }
}
