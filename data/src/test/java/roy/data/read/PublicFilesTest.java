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
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Folders;
import roy.data.Table;
import roy.data.layout.Layout;
import roy.data.layout.Layouts;

/** Files from other projects' test suites, and the small cases that once failed. */
class PublicFilesTest {
  @TempDir Path folder;

  private static Path file(String name) {
    return Fixtures.external("../formats/" + name);
  }

  private static Dataset read(Path file, Object... options) throws IOException {
    Optional<Path> codebook = Codebook.beside(file);
    return DataFiles.read(
        file,
        Fixtures.options(options),
        codebook.isEmpty() ? Optional.empty() : Layouts.parse(Codebook.text(codebook.get())));
  }

  private static Dataset sharedCase(String name, Object... options) throws IOException {
    return read(Fixtures.external("../cases/files/" + name), options);
  }

  @Test
  void everyCellIsWhatHavenOrReadxlReads() throws Exception {
    Map<Path, ReadOptions> files = new TreeMap<>();
    for (String kind : List.of("sas7bdat", "sav", "zsav", "xpt", "xls", "xlsx")) {
      Folders.files(file(kind)).stream()
          .filter(path -> !path.toString().matches(".*(deleted\\d?\\.\\w+|type-me.xls)"))
          .forEach(path -> files.put(path, ReadOptions.DEFAULTS));
    }
    Stream.of("compressed.sas7bdat", "long-text-missing.sav", "padded-format.xlsx")
        .map(name -> Fixtures.external("../cases/files/" + name))
        .forEach(path -> files.put(path, ReadOptions.DEFAULTS));
    assertTrue(files.size() >= 30);
    RCells.require();
    RCells.compare(files, folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "all_rand_normal_with_deleted",
        "all_rand_normal_with_deleted2",
        "comp_deleted",
        "data_page_with_deleted"
      })
  void deletedRowsAreLeftOut(String name) throws IOException {
    Table table = read(file("sas7bdat/" + name + ".sas7bdat")).table();
    List<String> lines = Files.readAllLines(file("sas7bdat/" + name + ".csv"));
    assertEquals(lines.size() - 1, table.rows());
    for (int row = 0; row < table.rows(); row++) {
      String[] cells = lines.get(row + 1).split(",", -1);
      for (int j = 0; j < cells.length; j++) {
        Column column = table.columns().get(j);
        if (column.isText()) {
          assertEquals(cells[j], column.text(row));
        } else {
          assertEquals(Double.parseDouble(cells[j]), column.number(row), 1e-13);
        }
      }
    }
  }

  @Test
  void anIpumsExtractEqualsItsCsvTwinInBothLayouts() throws IOException {
    Table twin = DataFiles.read(file("ipums/cps_00158.csv.gz"), ReadOptions.DEFAULTS).table();
    assertEquals(7668, twin.rows());
    for (String name : List.of("cps_00157.dat.gz", "cps_00158.csv.gz", "cps_00159.dat.gz")) {
      Dataset data = read(file("ipums/" + name));
      assertEquals(twin.digest(), data.table().digest());
      assertEquals(Optional.of("Wisconsin"), data.labels().value("STATEFIP", "55"));
      assertEquals(List.of(), data.warnings());
    }
    assertEquals(
        IntStream.range(0, twin.rows()).filter(row -> twin.numbers("PERNUM")[row] == 1).count(),
        read(file("ipums/cps_00159.dat.gz"), "record", "H").table().rows());
    Optional<Layout> other = Layouts.parse(Codebook.text(file("ipums/cps_00157.xml")));
    assertTrue(
        assertThrows(
                DataException.class,
                () -> DataFiles.read(file("ipums/cps_00160.dat.gz"), ReadOptions.DEFAULTS, other))
            .getMessage()
            .contains("codebook is its own"));
  }

  @Test
  void validFilesThatAreNotReadAreNotCalledDamaged() throws IOException {
    for (Path path :
        Stream.concat(Folders.files(file("parquet")).stream(), Folders.files(file("por")).stream())
            .toList()) {
      String message = assertThrows(DataException.class, () -> read(path)).getMessage();
      assertTrue(
          message.matches("(?s).*Roy does not (support|read).*") && !message.contains("damaged"),
          message);
    }
  }

  @Test
  void theSmallCasesHaveTheirRows() throws IOException {
    assertEquals(55, sharedCase("deleted-rows.sas7bdat").table().rows());
    assertEquals(200, sharedCase("foreign-default.dta").table().rows());
    assertEquals(200, sharedCase("r-write-table.txt").table().rows());
    assertEquals(6, sharedCase("stray-quotes.tsv").table().rows());
    assertEquals(3, sharedCase("footer.csv", "skip", 2).table().rows());
    assertEquals(
        "123456789012345672", sharedCase("decimal-ids.parquet").table().columns().get(0).text(1));
    assertTrue(sharedCase("names-by-case.dta").table().names().containsAll(List.of("t_1", "T_2")));
    assertEquals(
        3.164, sharedCase("tick-boxes.csv", "text", List.of("reasons")).table().numbers("gpa")[0]);
  }

  /** The seeded damage of {@link DamagedFilesTest}, on the formats that only others can write. */
  @Test
  void damageToThemIsReadOrRefused() throws IOException {
    Random random = new Random(4);
    for (String name :
        List.of(
            "xpt/dates_xpt_v8.xpt",
            "xpt/sample.xpt",
            "zsav/sample.zsav",
            "sas7bdat/comp_deleted.sas7bdat",
            "sas7bdat/all_rand_normal_with_deleted.sas7bdat",
            "xls/deaths.xls",
            "../cases/files/long-text-missing.sav",
            "../cases/files/foreign-default.dta")) {
      for (int k = 0; k < 150; k++) {
        DamagedFilesTest.read(DamagedFilesTest.spoiled(Files.readAllBytes(file(name)), random));
      }
    }
    for (int k = 0; k < 300; k++) {
      DamagedFilesTest.read(
          Fixtures.zip(
              Map.of(
                  "x.dat",
                  Fixtures.utf8("H196200080030001475590055\nP1962000800100014755900000004883\n"),
                  "x.xml",
                  DamagedFilesTest.spoiled(
                      Files.readAllBytes(file("ipums/cps_00159.xml")), random))));
    }
  }
}
