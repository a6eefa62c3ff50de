package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Column;
import roy.data.Table;

/** Every cell equals what haven, foreign, readxl or base R reads. */
class AgreesWithRTest {
  @TempDir Path folder;

  @BeforeAll
  static void needsR() throws InterruptedException {
    boolean present;
    try {
      present = rscript(List.of("-e", "library(haven); library(readxl); library(foreign)")) == 0;
    } catch (IOException absent) {
      present = false;
    }
    Fixtures.require(present, "R with haven, readxl and foreign");
  }

  @Test
  void onTheFixtures() throws Exception {
    Map<Path, ReadOptions> files = new LinkedHashMap<>();
    try (Stream<Path> fixtures = Files.list(Fixtures.file(""))) {
      fixtures
          .sorted()
          .forEach(
              file ->
                  files.put(
                      file,
                      Fixtures.options("object", file.toString().endsWith(".rda") ? "kinds" : "")));
    }
    // haven does not follow format 119 in its references to long texts, so its own file stands for
    // that.
    for (int release : new int[] {113, 114, 115, 117, 118}) {
      for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
        files.put(
            Files.write(
                folder.resolve(release + "-" + order + ".dta"), StataFiles.write(release, order)),
            ReadOptions.DEFAULTS);
      }
    }
    for (int variant = 0; variant < 8; variant++) {
      byte[] bytes =
          SasFiles.write(
              variant < 4 ? 4 : 8,
              variant % 4 < 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
              variant % 2 == 0);
      files.put(Files.write(folder.resolve(variant + ".sas7bdat"), bytes), ReadOptions.DEFAULTS);
    }
    compare(files);
  }

  @Test
  void onTheRealFiles() throws Exception {
    Map<Path, ReadOptions> files = new LinkedHashMap<>();
    for (String name :
        List.of(
            "card/card.dta",
            "chv/basicvariables.dta",
            "chv/localvariables.dta",
            "cps/cps_means.dta",
            "ak91/AngKrug91.rda",
            "math_reform/math_reform.rda",
            "nlsy79/wages.rda",
            "star_mhe/STAR_MHE.rda",
            "paces/tab7.sas7bdat",
            "nlsy79/afqt.csv")) {
      files.put(Fixtures.external(name), ReadOptions.DEFAULTS);
    }
    for (String name : List.of("final4.dta", "final5.dta")) {
      files.put(Fixtures.external("angrist_lavy/" + name), Fixtures.options("encoding", "latin1"));
      files.put(
          Files.copy(Fixtures.external("angrist_lavy/" + name), folder.resolve("foreign-" + name)),
          Fixtures.options("encoding", "latin1"));
    }
    files.put(
        Fixtures.external("kw97/career-decisions.raw"),
        Fixtures.options("names", List.of("V1", "V2", "V3", "V4", "V5")));
    compare(files);
  }

  private void compare(Map<Path, ReadOptions> files) throws Exception {
    List<String> arguments =
        new ArrayList<>(List.of(Fixtures.ROOT.resolve("r/cells.R").toString(), folder.toString()));
    files.keySet().forEach(file -> arguments.add(file.toString()));
    assertEquals(0, rscript(arguments));
    int number = 0;
    for (Map.Entry<Path, ReadOptions> file : files.entrySet()) {
      Table table = DataFiles.read(file.getKey(), file.getValue()).table();
      List<String> lines = Files.readAllLines(folder.resolve(++number + ".txt"));
      assertEquals(lines.size(), table.columns().size(), file.getKey().toString());
      for (int j = 0; j < lines.size(); j++) {
        compare(lines.get(j).split("\t", -1), table.columns().get(j), file.getKey());
      }
    }
  }

  private static void compare(String[] expected, Column column, Path file) {
    assertEquals(expected[0], column.name());
    assertEquals(expected.length - 1, column.size());
    for (int row = 0; row < column.size(); row++) {
      String cell = expected[row + 1];
      int at = row;
      Supplier<String> where = () -> file.getFileName() + " " + column.name() + " row " + at;
      if (cell.isEmpty() || column.isMissing(row)) {
        assertEquals(cell.isEmpty(), column.isMissing(row), where);
      } else if (column.isText()) {
        assertEquals(
            new String(HexFormat.of().parseHex(cell.substring(1)), StandardCharsets.UTF_8),
            column.text(row),
            where);
      } else {
        // A workbook does not tell dates from times, and readxl takes both for times.
        double scale =
            column.type() == Column.Type.DATE && file.toString().endsWith(".xlsx") ? 86_400e6 : 1;
        assertEquals(Double.parseDouble(cell) + 0.0, scale * column.number(row), where);
      }
    }
  }

  private static int rscript(List<String> arguments) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of("Rscript"), arguments.stream()).toList())
            .redirectErrorStream(true);
    builder.environment().put("LC_ALL", "C.UTF-8");
    Process process = builder.start();
    process.getInputStream().transferTo(System.err);
    return process.waitFor();
  }
}
