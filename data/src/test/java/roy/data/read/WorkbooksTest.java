package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Workbooks written out by hand, after ECMA-376. */
class WorkbooksTest {
  static final String ROWS =
      "<row><c t='inlineStr'><is><t>id</t></is></c><c t='str'><v>v</v></c></row><row r='2'><c r='A2' t='inlineStr'><is><r><t>0</t></r><r><t>7</t></r><rPh><t>x</t></rPh></is></c><c r='B2' s='1'><v>36526</v></c></row>";

  @TempDir Path folder;

  static byte[] workbook(String rows, String format) throws IOException {
    return Fixtures.zip(
        Map.of(
            "xl/workbook.xml",
                Fixtures.utf8(
                    "<workbook xmlns:r='r'><sheets><sheet name='A' r:id='1'/></sheets></workbook>"),
            "xl/_rels/workbook.xml.rels",
                Fixtures.utf8(
                    "<Relationships><Relationship Id='1' Type='a/worksheet' Target='/s.xml'/><Relationship Id='2' Type='a/styles' Target='../t.xml'/></Relationships>"),
            "t.xml",
                Fixtures.utf8(
                    "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='"
                        + format
                        + "'/></numFmts><cellXfs><xf/><xf numFmtId='164'/></cellXfs></styleSheet>"),
            "s.xml", Fixtures.utf8("<worksheet><sheetData>" + rows + "</sheetData></worksheet>")));
  }

  private Dataset read(String rows, String format, Object... options) throws IOException {
    return DataFiles.read(
        Files.write(folder.resolve("a"), workbook(rows, format)), Fixtures.options(options));
  }

  @Test
  void onlyAFormatThatShowsADateMakesOne() throws IOException {
    for (String amount :
        List.of(
            "#,##0\\ _D_M",
            "_-* #,##0.00\\ _Y_T_L_-",
            "0 \"days\"",
            "[Red]0",
            "0.00 DM",
            "General")) {
      assertEquals("36526", read(ROWS, amount).table().text("v", 0), amount);
    }
    for (String date :
        List.of("dd/mm/yyyy", "[$-409]mmm", "yyyy-mm-dd hh:mm:ss.000", "d\\-mmm_)")) {
      assertEquals("2000-01-01", read(ROWS, date).table().text("v", 0), date);
    }
  }

  @Test
  void aTextCellsLeadingZerosAreKeptOrWarnedOf() throws IOException {
    assertTrue(read(ROWS, "0").warnings().get(0).contains("loses its leading zeros"));
    assertEquals("07", read(ROWS, "0", "text", List.of("id")).table().text("id", 0));
  }

  @Test
  void aNoteUnderTheTableIsNoRow() throws IOException {
    assertEquals(
        1,
        read(ROWS + "<row r='3'><c t='str'><v>Source: a census</v></c></row>", "0").table().rows());
  }
}
