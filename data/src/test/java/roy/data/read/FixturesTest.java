package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.duckdb.DuckDBConnection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Csv;
import roy.data.DataException;
import roy.data.Table;
import roy.data.duckdb.DuckDb;

/** The files of src/test/r/fixtures.R hold the values that the script gives them. */
class FixturesTest {
  private static final String PEOPLE =
      """
      id,wage,region,name,born,seen
      1,12.5,1,Zoë,1959-12-31,1999-12-31T23:59:59
      2,,2,,1970-01-01,
      3,-0.1,,"Ann, ""Jr\""",,1960-01-01T00:00
      4,1000000000000000,2,José,2001-02-28,2020-02-29T12:30
      """;

  @TempDir Path folder;

  private static Dataset read(String name, Object... options) throws IOException {
    return DataFiles.read(Fixtures.file(name), Fixtures.options(options));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stata8.dta",
        "stata10.dta",
        "stata12.dta",
        "stata13.dta",
        "stata14.dta",
        "stata15.dta",
        "compressed.sav",
        "plain.sav",
        "gzip.rds",
        "bzip2.rds",
        "xz.rds",
        "plain.rds",
        "version2.rds"
      })
  void everyFormatGivesTheSameCellsAndLabels(String name) throws IOException {
    Dataset data = read(name);
    assertEquals(PEOPLE, Csv.write(data.table()));
    assertEquals(
        DataFiles.read(Files.writeString(folder.resolve("a.csv"), PEOPLE), ReadOptions.DEFAULTS)
            .table()
            .digest(),
        data.table().digest());
    assertEquals(Optional.of("Hourly wage"), data.labels().column("wage"));
    assertEquals(Optional.of("Region at 14"), data.labels().column("REGION"));
    assertEquals(Map.of("1", "North", "2", "South"), data.labels().values("region"));
    assertEquals(List.of(), data.warnings());
  }

  @Test
  void sasAndExcelAndWorkspacesGiveThemToo() throws IOException {
    assertEquals(PEOPLE, Csv.write(read("people.sas7bdat").table()));
    assertEquals(Optional.of("Hourly wage"), read("people.sas7bdat").labels().column("wage"));
    assertEquals(PEOPLE, Csv.write(read("people.xlsx", "sheet", "People").table()));
    assertEquals(PEOPLE, Csv.write(read("workspace.rda", "object", "people").table()));
  }

  @Test
  void parquetGivesThemTooWhateverItsPath() throws Exception {
    Path file = folder.resolve("a.parquet");
    try (DuckDBConnection duck = DuckDb.open("", Map.of())) {
      Path csv =
          Files.writeString(
              folder.resolve("a.csv"),
              PEOPLE.replace("T00:00", "T00:00:00").replace("T12:30", "T12:30:00"));
      DuckDb.execute(
          duck,
          "copy (select *, [1] as nested from "
              + DuckDb.literal(csv.toString())
              + ") to "
              + DuckDb.literal(file.toString()));
    }
    Path odd =
        Files.copy(
            file, Files.createDirectory(folder.resolve("year=1990 [copy]")).resolve("*.parquet"));
    for (Path path :
        List.of(
            file,
            odd,
            Files.write(folder.resolve("a.gz"), Fixtures.gzip(Files.readAllBytes(file))))) {
      Dataset data = DataFiles.read(path, ReadOptions.DEFAULTS);
      assertEquals(PEOPLE, Csv.write(data.table()));
      assertTrue(data.warnings().get(0).contains("nested"));
    }
  }

  @Test
  void longTextsAreWhole() throws IOException {
    String essay = "long text ".repeat(300);
    for (String name : List.of("strl13.dta", "strl14.dta", "strl15.dta")) {
      assertEquals(List.of(essay, "", "short", essay), read(name).table().texts("essay"));
    }
    Table spss = read("long.sav").table();
    assertEquals(List.of(essay + "end", "", "short", "x"), spss.texts("essay"));
    assertArrayEquals(new double[] {1, 2, 3, 4}, spss.numbers("after"));
  }

  @ParameterizedTest
  @ValueSource(ints = {113, 114, 115, 117, 118, 119})
  void stataIsReadInBothByteOrdersUpToTheLimitOfEachType(int release) throws IOException {
    double none = Double.NaN;
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      Dataset data =
          DataFiles.read(
              Files.write(folder.resolve("a.dta"), StataFiles.write(release, order)),
              ReadOptions.DEFAULTS);
      Table table = data.table();
      assertArrayEquals(new double[] {-127, 100, none, none}, table.numbers("b"));
      assertArrayEquals(new double[] {-32767, 32740, none, none}, table.numbers("i"));
      assertArrayEquals(new double[] {-2147483647, 2147483620, none, none}, table.numbers("l"));
      assertArrayEquals(
          new double[] {-1.5, Math.nextDown(0x1p127f), none, none}, table.numbers("f"));
      assertArrayEquals(
          new double[] {0.1, Math.nextDown(0x1p1023), none, none}, table.numbers("d"));
      assertEquals(List.of("café", "filled", "", "x"), table.texts("s"));
      assertEquals(
          release < 117 ? null : List.of("shared", "", "shared", ""),
          table.has("t") ? table.texts("t") : null);
      assertEquals(Optional.of("Salaire en €"), data.labels().column("d"));
      assertEquals(Map.of("-127", "low", "100", "high"), data.labels().values("b"));
      assertEquals(release < 118, data.warnings().toString().contains("Windows-1252"));
    }
  }

  @ParameterizedTest
  @CsvSource({"4, false", "4, true", "8, false", "8, true"})
  void sasIsReadInBothWidthsAndByteOrdersAndCompressions(int word, boolean ross)
      throws IOException {
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      Table table =
          DataFiles.read(
                  Files.write(folder.resolve("a"), SasFiles.write(word, order, ross)),
                  ReadOptions.DEFAULTS)
              .table();
      assertEquals("n,s\n2," + SasFiles.TEXT + "\n-0.5,plain\n", Csv.write(table));
    }
  }

  @Test
  void aLegacyEncodingCanBeNamed() throws IOException {
    Path file =
        Files.write(folder.resolve("a.dta"), StataFiles.write(114, ByteOrder.LITTLE_ENDIAN));
    Dataset data = DataFiles.read(file, Fixtures.options("encoding", "windows-1251"));
    assertEquals("cafй", data.table().text("s", 0));
    assertEquals(List.of(), data.warnings());
  }

  @Test
  void rVectorsOfEveryKindAreRead() throws IOException {
    Dataset data = read("workspace.rda", "object", "kinds");
    assertEquals(
        """
        sequence,level,flag,deferred,sorted,latin,big
        1,b,true,7,1,é,9007199254740993
        2,a,false,8,2,a,-1
        3,,,9,3.5,,
        4,b,true,10,9,ü,5
        """,
        Csv.write(data.table()));
    assertTrue(data.warnings().get(0).contains("\"nested\" is a list"));
  }

  @Test
  void aWorkspaceWithTwoFramesAsksWhich() {
    assertTrue(
        assertThrows(DataException.class, () -> read("workspace.rda"))
            .getMessage()
            .contains("people, kinds. Choose with object ="));
    assertTrue(
        assertThrows(DataException.class, () -> read("workspace.rda", "object", "peple"))
            .getMessage()
            .contains("Did you mean \"people\""));
  }

  @Test
  void sheetsAreChosenByNameOrNumberAndFollowTheRulesOfText() throws IOException {
    assertTrue(read("people.xlsx").warnings().get(0).contains("People, Titled, Stray"));
    assertEquals(
        "year,wage\n1990,1.234\n1991,2.5\n",
        Csv.write(read("people.xlsx", "sheet", "2", "decimal", ",").table()));
    String message =
        assertThrows(DataException.class, () -> read("people.xlsx", "sheet", "Stray")).getMessage();
    assertTrue(message.contains("\"refused\" on line 3 in column \"wage\""), message);
  }

  @Test
  void anOptionOfAnotherFormatIsSaidToHaveNoEffect() throws IOException {
    assertEquals(
        List.of("The option sheet has no effect, because the file is a Stata file."),
        read("stata14.dta", "sheet", "x").warnings());
  }

  @Test
  void missingCodesApplyToBinaryFilesToo() throws IOException {
    assertEquals(
        3,
        read("stata14.dta", "missingNumbers", List.of(2.0))
            .table()
            .column("region")
            .missingCount());
  }
}
