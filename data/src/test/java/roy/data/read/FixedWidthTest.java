package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Csv;
import roy.data.DataException;
import roy.data.layout.Layouts;

class FixedWidthTest {
  static final String DATA = "001Oslo 0125 7\n002Rio  -005-9\n010     1.5   \n";
  private static final String TABLE =
      "id,town,score,age\n1,Oslo,1.25,7\n2,Rio,-0.05,-9\n10,,1.5,\n";

  static final Map<String, String> CODEBOOKS =
      new TreeMap<>(
          Map.of(
              "columns.dct",
                  "* Pupils\ninfile dictionary using x.dat {\n _column(1) int id %3f \"Pupil\"\n str5 town %5s\n float score %4.2f\n _column(13) age:ages %2f\n}\n",
              "list.sps",
                  "* It's made by DATA LIST.\nDATA LIST FILE='a/b.dat' FIXED /\n id 1-3 town 4 - 8 (A)\n score 9-12 (2) /* points */ age 13-14.\nVARIABLE LABELS id 'Pu' + 'pil' / age \"Age\".\n",
              "formats.sps",
                  "data list /1 id town score age (F3.0, A5, T9, F4.2, 1F2).\nvar lab id 'Pupil'.",
              "columns.sas",
                  "* It's made by INPUT;\nDATA a; INFILE x; INPUT id 1-3 town $ 4-8\n score 9-12 .2 age 13 - 14; LABEL id = 'Pupil'; RUN;",
              "pointers.sas",
                  "data a; attrib id label=\"Pupil\" format=F3.; input @1 id 3. town $CHAR5. @9 (score age) (4.2 2.);",
              "infix.do",
                  "quietly infix ///\n int id 1-3 str town 4-8 ///\n score 9-12 age 13-14 using `\"x.dat\"'\nreplace score = score / 100\nlabel var id `\"Pupil\"'\n"));

  @TempDir Path folder;

  private Dataset read(String data, String codebook, Object... options) throws IOException {
    return DataFiles.read(
        Files.writeString(folder.resolve("data"), data),
        Fixtures.options(options),
        Layouts.parse(codebook));
  }

  @Test
  void everyKindOfSetUpFileGivesTheSameTable() throws IOException {
    for (Map.Entry<String, String> codebook : CODEBOOKS.entrySet()) {
      Dataset data =
          read(
              DATA.replace("1.5 ", codebook.getKey().endsWith(".do") ? "0150" : "1.5 "),
              codebook.getValue());
      assertEquals(TABLE, Csv.write(data.table()), codebook.getKey());
      assertEquals(Optional.of("Pupil"), data.labels().column("id"), codebook.getKey());
      assertEquals(List.of(), data.warnings());
    }
  }

  @Test
  void aRowMayTakeSeveralLines() throws IOException {
    for (String codebook :
        List.of(
            "infix dictionary using x {\n2 lines\n1: id 1-2\n2: a1-a2 1-4\n}",
            "DATA LIST RECORDS=2 /1 id 1-2 /2 a1 TO a2 1-4.",
            "GET DATA /TYPE=TXT /FIXCASE=2 /VARIABLES= /1 id 0-1 F2.0 /2 a1 0-1 F2.1 a2 2-3 F2.0.",
            "input id 1-2 #2 (a1-a2) (2*2.);")) {
      assertEquals(
          "id,a1,a2\n1,10,20\n2,30,40\n",
          Csv.write(read("01\n1020\n02\n3040\n", codebook).table()),
          codebook);
      assertThrows(DataException.class, () -> read("01\n1020\n02\n", codebook));
    }
  }

  @Test
  void aDictionaryMayHaveItsDataBelowIt() throws IOException {
    assertEquals(
        "a,b\n1,23\n", Csv.write(read("infix dictionary {\n a 1 b 2-3\n}\n123\n", "").table()));
  }

  @Test
  void positionsCountBytesUnlessOnlyLettersFit() throws IOException {
    assertEquals(
        "town,n\nKöln,12\nKöln,34\n",
        Csv.write(read("Köln12\nKöln 34\n", "input town $ 1-5 n 6-7;").table()));
  }

  @Test
  void aNumberThatIsCutShortAndRecodesThatAreNotAppliedGiveWarnings() throws IOException {
    assertTrue(read("1234\n123", "input a 1-4;").warnings().get(0).contains("Line 2 ends within"));
    assertTrue(
        read("9\n", "input a 1; if a = 9 then a = .;")
            .warnings()
            .get(0)
            .contains("does not follow"));
  }

  @Test
  void filtersRenamesAndRescalingAlwaysGiveAWarning() throws IOException {
    for (String codebook :
        List.of(
            "infix a 1 using x if a == 1",
            "infix a 1 using x\nrename a b\nlabel var a \"B\"",
            "DATA LIST / a 1.\nSELECT IF (a = 1).",
            "DATA LIST / a 1.\nCOMPUTE a = a / 10.",
            "input a 1; if a = 1;")) {
      Dataset data = read("9\n", codebook, "missingNumbers", List.of(8.0));
      assertTrue(data.warnings().get(0).contains("does not follow"), codebook);
      assertTrue(data.labels().isEmpty());
    }
  }

  @Test
  void anArchivesSetUpFileIsFoundAndColumnsAndCodesApply() throws IOException {
    byte[] tar =
        Fixtures.gzip(
            Fixtures.tar(
                Map.of(
                    "J1.txt",
                    Fixtures.utf8(DATA),
                    "J1.sps",
                    Fixtures.utf8(CODEBOOKS.get("list.sps")))));
    ReadOptions options =
        Fixtures.options(
            "columns",
            List.of("ID", "a*"),
            "text",
            List.of("id"),
            "missingByColumn",
            Map.of("age", new ReadOptions.Codes(List.of(-9.0, 10.0), List.of())));
    assertEquals(
        "id,age\n001,7\n002,\n010,\n",
        Csv.write(DataFiles.read(Files.write(folder.resolve("a"), tar), options).table()));
  }
}
