package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.DataException;
import roy.data.TableDigest;

class ArchivesTest {
  private static final byte[] CSV = Fixtures.utf8("R0000100,R0214700\n1,3\n2,-4\n");
  static final String DICTIONARY =
      "infile dictionary {\n  R0000100 \"ID 79\"\n  R0214700 \"RACE 79\"\n}\n1 3\n2 -4\n";
  private static final String CODEBOOK =
      """
      R02147.00    [RACE]                      Survey Year: 1979
        PRIMARY VARIABLE

                   ETHNIC COHORT

          2002       1 HISPANIC
          7510       3 OTHER   (Go To R00001.00)
            12           4 TO 9
      """;

  @TempDir Path folder;

  private Dataset read(byte[] bytes, Object... options) throws IOException {
    return DataFiles.read(Files.write(folder.resolve("data"), bytes), Fixtures.options(options));
  }

  @Test
  void membersOfZipAndGzipFilesAreReadInPlace() throws IOException {
    byte[] stata = Files.readAllBytes(Fixtures.file("stata14.dta"));
    byte[] zip =
        Fixtures.zip(Map.of("in/a.dta", stata, "README.txt", CSV, "__MACOSX/in/._a.dta", CSV));
    for (byte[] bytes : List.of(Fixtures.gzip(stata), zip, Fixtures.gzip(zip))) {
      assertEquals(read(stata).table().digest(), read(bytes).table().digest());
    }
  }

  @Test
  void aZipWithSeveralDataFilesAsksWhich() throws IOException {
    byte[] zip = Fixtures.zip(Map.of("in/a.csv", CSV, "in/b.csv", Fixtures.utf8("x,y\n5,6\n")));
    assertTrue(
        assertThrows(DataException.class, () -> read(zip))
            .getMessage()
            .contains("member = \"in/a.csv\""));
    assertEquals(List.of("x", "y"), read(zip, "member", "b.csv").table().names());
  }

  @Test
  void anNlsDownloadGivesItsDataWithTheCodebooksLabels() throws IOException {
    byte[] zip =
        Fixtures.zip(
            Map.of(
                "x.csv",
                CSV,
                "x.dat",
                Fixtures.utf8("1 3\n2 -4\n"),
                "x.dct",
                Fixtures.utf8(DICTIONARY),
                "x.cdb",
                Fixtures.utf8(CODEBOOK),
                "x.sas",
                CSV));
    Dataset data = read(zip);
    assertEquals(read(CSV).table().digest(), data.table().digest());
    assertEquals(Optional.of("ID 79"), data.labels().column("R0000100"));
    assertEquals(Optional.of("ETHNIC COHORT, 1979"), data.labels().column("R0214700"));
    assertEquals(Map.of("1", "HISPANIC", "3", "OTHER"), data.labels().values("R0214700"));
    assertTrue(data.warnings().get(0).contains("missing = [-1, -2, -3, -4, -5]"));

    Dataset coded = read(zip, "missingNumbers", List.of(-4.0));
    assertTrue(coded.table().column("R0214700").isMissing(1));
    assertEquals(List.of(), coded.warnings());
  }

  @Test
  void theFormsOfARealNlsDownloadAgree() throws IOException {
    Function<Dataset, TableDigest> cells = data -> data.table().digest();
    assertEquals(
        cells.apply(DataFiles.read(Fixtures.external("nlsy79/afqt.csv"), ReadOptions.DEFAULTS)),
        cells.apply(DataFiles.read(Fixtures.external("nlsy79/afqt.dct"), ReadOptions.DEFAULTS)));
    Path zip = Fixtures.external("nlsy97/NLSY97.zip");
    Dataset whole = DataFiles.read(zip, ReadOptions.DEFAULTS);
    assertEquals(
        cells.apply(DataFiles.read(zip, Fixtures.options("member", "NLSY97.csv"))),
        cells.apply(whole));
    assertEquals(Map.of("0", "NO", "1", "YES"), whole.labels().values("R0489900"));
    assertEquals(
        Optional.of("NUMBER OF SIBLINGS, 1979"),
        Codebook.read(Fixtures.external("nlsy79/Table_13_covariates.sdf")).column("R0009100"));
  }

  @Test
  void expansionStopsAtItsLimit() throws IOException {
    byte[] bytes = Fixtures.gzip(new byte[1 << 22]);
    ByteSource expanded =
        Compression.expand(() -> new ByteArrayInputStream(bytes), bytes, 1 << 20).orElseThrow();
    assertTrue(
        assertThrows(DataException.class, () -> expanded.head(1 << 23))
            .getMessage()
            .contains("expands to more than 1 MB"));
  }

  @Test
  void archivesMayNotNestWithoutEnd() throws IOException {
    byte[] bytes = CSV;
    for (int layer = 0; layer < 6; layer++) {
      bytes = Fixtures.gzip(bytes);
    }
    byte[] nested = bytes;
    assertTrue(
        assertThrows(DataException.class, () -> read(nested))
            .getMessage()
            .contains("archives within archives"));
  }

  @Test
  void aSavedWebPageIsNotTakenForData() {
    assertTrue(
        assertThrows(DataException.class, () -> read(Fixtures.utf8("<!DOCTYPE html>\n<html>")))
            .getMessage()
            .contains("web page"));
  }
}
