package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Column;
import roy.data.Csv;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;

class DelimitedTextTest {
  private static final String CLEAN = "id,wage,town\n1,1200.5,Köln\n2,,\"A, b\"\n3,-0.25,\n";

  @TempDir Path folder;

  private Dataset read(byte[] bytes, Object... options) throws IOException {
    return DataFiles.read(Files.write(folder.resolve("data"), bytes), Fixtures.options(options));
  }

  private String csv(String text, Object... options) throws IOException {
    return Csv.write(read(Fixtures.utf8(text), options).table());
  }

  private void assertRefused(String text, String... phrases) {
    String message = assertThrows(DataException.class, () -> csv(text)).getMessage();
    Stream.of(phrases).forEach(phrase -> assertTrue(message.contains(phrase), message));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void everyEncodingIsReadWithOrWithoutAMark(String encoding) throws IOException {
    Charset charset = Charset.forName(encoding);
    Dataset bare = read(CLEAN.getBytes(charset));
    assertEquals(CLEAN, Csv.write(bare.table()));
    assertEquals(encoding.equals("windows-1252"), !bare.warnings().isEmpty());
    if (encoding.startsWith("UTF")) {
      assertEquals(CLEAN, Csv.write(read(("\uFEFF" + CLEAN).getBytes(charset)).table()));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,wage,town\r\n1,1200.5,Köln\r\n2,NA,\"A, b\"\r\n3,-.25,\r\n",
        "id,wage,town\r1,1200.5,Köln\r2,.,\"A, b\"\r3,−0.25,NA",
        "id;wage;town\n1;1.200,5;Köln\n2;NaN;A, b\n3;-0,25;\n",
        "id\twage\ttown\n1\t1,200.5\tKöln\n2\t\tA, b\n3\t-2.5e-1\t\n",
        "id|wage|town\n1|1 200,5|Köln\n2||A, b\n3|-0,25|\n",
        "sep=;\nid;wage;town\n1;1200.5;Köln\n2;;A, b\n3;-0.25;\n",
        "Wages, by town\n\n id , wage ,town\n1, 1200.5 ,Köln\n\n,,\n2,, \"A, b\"\n3,-0.25,\n\n",
        "Wages,,\n,,\nid,wage,town,\n1,\"1,200.5\",Köln,\n2,,\"A, b\",\n3,-0.25,,\n",
        "\"id\",\"wage\",\"town\"\n\"1\",\"1200.5\",\"Köln\"\n\"2\",\"\",\"A, b\"\n\"3\",\"-0.25\",\"\"\n",
        "id  wage town\n 1 1200.5 Köln\n2\t.\t\"A, b\"\n3 -0.25 . \n"
      })
  void waysOfSavingGiveTheSameTable(String text) throws IOException {
    assertEquals(CLEAN, csv(text));
  }

  @Test
  void aStrayWordIsReportedWithItsLineAndTheOptionsThatSettleIt() throws IOException {
    String text = "id,wage\n1,10\n\n2,refused\n3,12\n";
    assertRefused(
        text,
        "\"refused\" on line 4 in column \"wage\"",
        "missing = [\"refused\"]",
        "text = [\"wage\"]");
    assertEquals("id,wage\n1,10\n2,\n3,12\n", csv(text, "missingWords", List.of("refused")));
    assertTrue(read(Fixtures.utf8(text), "text", List.of("WAGE")).table().column("wage").isText());
  }

  @Test
  void aStrayWordIsFoundInTheFirstRowAndFarDown() {
    assertRefused("id,wage\n1,n/a\n2,n/a\n3,4\n", "\"n/a\" on line 2");
    assertRefused("id,wage\n" + "1,2\n".repeat(50_000) + "1,x\n", "\"x\" on line 50002");
  }

  @Test
  void wordsWithAFewNumbersAreTextAndKeepTheirSpelling() throws IOException {
    Dataset data = read(Fixtures.utf8("id,school\n1,007\n2,Elm\n3,Oak\n"));
    assertEquals(List.of("007", "Elm", "Oak"), data.table().texts("school"));
    assertTrue(data.warnings().get(0).contains("is read as text"));
  }

  @Test
  void amountsWithUnitsDoNotBecomeAFactor() {
    assertRefused("id,pay\n1,$10\n2,$12\n", "\"$10\" on line 2", "has a unit");
    assertRefused("id,rate\n1,10%\n2,12.5%\n", "\"10%\" on line 2");
  }

  @Test
  void aMarkThatCouldBeEitherIsAnErrorUntilTheOptionOrAnotherCellTells() throws IOException {
    String text = "id;pay\n1;1.200\n2;15\n";
    assertRefused(text, "\"1.200\" on line 2", "decimal =");
    assertRefused("id,pay\n1,\"1,200\"\n", "decimal =");
    assertRefused("a;b\n1.5;1,5\n", "mixes decimal marks");
    assertEquals("id,pay\n1,1200\n2,15\n", csv(text, "decimal", ","));
    assertEquals("id,pay\n1,1.2\n2,15\n", csv(text, "decimal", "."));
    assertEquals("a,pay\n0.5,1200\n", csv("a;pay\n0,5;1.200\n"));
    assertEquals("id,pay\n1,1.2\n", csv("id,pay\n1,1.200\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gpa,why\n3.164,3\n2.877,\"1,2\"\n",
        "gpa;why\n3.164;3\n2.877;1,2\n",
        "gpa\twhy\n3.164\t3,1\n2.877\t1,12\n",
        "pay,why\n\"1,200\",\"1,2\"\n",
        "gpa\tpart\n3,164\t1.2\n",
        "gpa;why\n3.164;1\n1,2;1\n",
        "gpa\twhy\n3.164\t0,1\n2.877\t1,2\n"
      })
  void aListOfTickedBoxesDecidesNoOtherCell(String text) {
    assertRefused(text, "too weak a sign");
  }

  @Test
  void namesThatComeTwiceAreAllNumberedAndARepeatedHeaderIsNoRow() throws IOException {
    assertEquals("t_2,T_3,t_1\n1,2,3\n", csv("t,T,t_1\n1,2,3\n"));
    assertEquals("T_2,t_1\n1,2\n", csv("T,t\n1,2\n"));
    assertEquals("a,b\n1,2\n3,4\n", csv("a,b\n1,2\na,b\n3,4\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\nSource: a census, 1990, table 2\n",
        "\nProvisional\n",
        "* Pupils in the autumn\n",
        "These figures are all provisional,,\n",
        ",,\nsee,,\n,,below\n"
      })
  void notesAtTheFootAreLeftOutWithAWarning(String notes) throws IOException {
    Dataset data = read(Fixtures.utf8("school,state,n\nA,x,1\nB,y,2\n" + notes));
    assertEquals(2, data.table().rows());
    assertTrue(data.warnings().get(0).contains("footer = "));
  }

  @Test
  void aLastRowThatIsOnlySparseIsKept() throws IOException {
    assertEquals("name,a,b\nAnn,1,2\nBob,,\n", csv("name,a,b\nAnn,1,2\nBob,,\n"));
    assertEquals("name,a,b\nAnn,1,2\n", csv("name,a,b\nAnn,1,2\nTotal,1,2\n\nNote\n", "footer", 2));
    assertRefused("name,a,b\nAnn,1,2\nBob", "Line 3 has 1 cell");
  }

  @Test
  void quotesThatSwallowRowsAreNoticed() throws IOException {
    String text = "id,town,n\n1,\",2\n2,Rome,3\n3,\",4\n4,Bern,5\n";
    assertTrue(read(Fixtures.utf8(text)).warnings().get(0).contains("multiline = false"));
    assertEquals(4, read(Fixtures.utf8(text), "multiline", "false").table().rows());
    assertEquals(4, read(Fixtures.utf8(text.replace(',', '\t'))).table().rows());
    assertEquals(List.of(), read(Fixtures.utf8("id,essay,n\n1,\"a\nb, c\",2\n")).warnings());
  }

  @Test
  void theNamesOfRowsThatRWritesGetAColumn() throws IOException {
    assertEquals("s,x\na,0.25\nb,2\n", csv("\"s\" \"x\"\n\"a\" 0,25\n\"b\" 2\n"));
    assertEquals(
        "column1,a,b\nx,1,\"6\"\" tall\"\ny,2,u\n",
        csv("\"a\" \"b\"\n\"x\" 1 \"6\\\" tall\"\n\"y\" 2 \"u\"\n"));
  }

  @Test
  void otherFormatsAreNamed() {
    assertRefused("ARROW1\0\0", "Feather");
    assertRefused("[{\"a\": 1}]", "JSON");
  }

  @Test
  void aTimeAtInfinityIsMissingAndLeavesTheOthersAsTimes() {
    Remarks remarks = new Remarks(false);
    Column times =
        StoredDates.timestamps(
            Column.ofNumbers("t", 60, Double.POSITIVE_INFINITY), seconds -> seconds, remarks);
    assertEquals(List.of("1970-01-01T00:01", ""), Table.of(times).texts("t"));
    assertEquals(1, remarks.warnings().size());
  }

  @Test
  void oneColumnMayHaveDecimalCommas() throws IOException {
    assertEquals("x\n1.5\n2.25\n", csv("x\n1,5\n2,25\n"));
  }

  @Test
  void aDelimiterThatCouldBeEitherIsAnError() throws IOException {
    assertRefused("pay, hourly;age\n1,5;30\n", "Set delimiter");
    assertEquals(
        "\"pay, hourly\",age\n1.5,30\n", csv("pay, hourly;age\n1,5;30\n", "delimiter", ";"));
  }

  @Test
  void aFileWithoutAHeaderNeverLosesItsFirstRow() throws IOException {
    assertRefused("  6  16  .\n  6  17  2.5\n", "names = [...]");
    assertRefused("1,male,35\n2,female,40\n", "names = [...]");
    assertEquals(
        "id,age,wage\n6,16,\n6,17,2.5\n",
        csv("  6  16  .\n  6  17  2.5\n", "names", List.of("id", "age", "wage")));
    assertEquals("id,1979,1980\n1,2,3\n", csv("id,1979,1980\n1,2,3\n"));
    assertEquals("id,1,2\n1,2,3\n", csv("id,1,2\n1,2,3\n", "skip", 0));
  }

  @Test
  void raggedRowsAndOpenQuotesAreReportedWithTheirLine() {
    assertRefused("a,b\n1,2\n3,4\n5\n", "Line 4 has 1 cell");
    assertRefused("a,b\n1,2\n3,4,5\n6,7\n", "Line 3 has 3 cells");
    assertRefused("a,b\n1,x\n2,\"y\n3,z\n", "Line 3", "never closes");
    assertRefused("a,b\n1,x\n2,\"y\n3,\"z\n", "Line 3", "line 4");

    assertRefused("\n\n", "no rows");
  }

  @Test
  void identifiersTooLongForADoubleStayDistinct() throws IOException {
    assertEquals(
        List.of("9007199254740993", "9007199254740992"),
        read(Fixtures.utf8("id,x\n9007199254740993,1\n9007199254740992,2\n")).table().texts("id"));
  }

  @Test
  void datesInOtherFormsAreTextWithAWarning() throws IOException {
    for (String date : List.of("01/02/2024", "1.2.24", "01feb2024", "1 February 2024")) {
      assertTrue(
          read(Fixtures.utf8("id,day\n1," + date + "\n"))
              .warnings()
              .get(0)
              .contains("looks like a date"));
    }
  }

  @Test
  void aStrayByteDoesNotTurnAUtf8FileIntoAnotherEncoding() {
    byte[] bytes = Fixtures.utf8("id,name\n1,Zoë\n2,José\n3,x\n");
    bytes[bytes.length - 2] = (byte) 0xE9;
    assertTrue(
        assertThrows(DataException.class, () -> read(bytes))
            .getMessage()
            .contains("line 4 has bytes that are not"));
  }

  @Test
  void truthValuesAndDatesAreRecognised() throws IOException {
    Table table =
        read(Fixtures.utf8("a,b,c\nTRUE,1970-01-02,1970-02-30\nfalse,NA,1970-01-01\n")).table();
    assertEquals(
        List.of(Column.Type.BOOLEAN, Column.Type.DATE, Column.Type.TEXT),
        table.columns().stream().map(Column::type).toList());
    assertEquals(1, table.numbers("b")[0]);
  }

  @Property(seed = "1", tries = 3000)
  void numbersReadBackExactly(@ForAll long bits, @ForAll int cents) {
    for (double value :
        new double[] {Double.longBitsToDouble(bits), cents / 100.0, (double) bits / 1e7}) {
      for (String text :
          Double.isFinite(value)
              ? List.of(Numbers.exact(value), Double.toString(value))
              : List.<String>of()) {
        NumberSyntax syntax = new NumberSyntax();
        assertNotEquals(
            NumberSyntax.Form.WORD, syntax.parse(text.toCharArray(), 0, text.length()), text);
        assertEquals(value + 0.0, syntax.value() + 0.0, text);
      }
    }
  }
}
