package roy.data.read;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;

/** Compares files cell by cell with what R reads. */
final class RCells {
  private RCells() {}

  static void require() throws InterruptedException {
    boolean present;
    try {
      present = rscript(List.of("-e", "library(haven); library(readxl); library(foreign)")) == 0;
    } catch (IOException absent) {
      present = false;
    }
    Fixtures.require(present, "R with haven, readxl and foreign");
  }

  static void compare(Map<Path, ReadOptions> files, Path folder) throws Exception {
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
    assertEquals(
        expected[0].replaceFirst("\\.\\.\\.\\d+$", ""),
        expected[0].contains("...") ? column.name().replaceFirst("_\\d+$", "") : column.name());
    assertEquals(expected.length - 1, column.size());
    for (int row = 0; row < column.size(); row++) {
      String cell = expected[row + 1];
      int at = row;
      Supplier<String> where = () -> file.getFileName() + " " + column.name() + " row " + at;
      if (cell.isEmpty() || column.isMissing(row)) {
        assertEquals(cell.isEmpty(), column.isMissing(row), where);
      } else if (column.isText()) {
        // XML makes a line feed of a return and a line feed, and readxl leaves them.
        String text =
            new String(HexFormat.of().parseHex(cell.substring(1)), StandardCharsets.UTF_8);
        assertEquals(
            file.toString().endsWith(".xlsx") ? text.replace("\r\n", "\n") : text,
            column.text(row),
            where);
      } else if (cell.startsWith("t")) {
        // Roy reads a workbook's text as a number if that is all that its column holds.
        assertEquals(
            Double.parseDouble(
                new String(HexFormat.of().parseHex(cell.substring(1)), StandardCharsets.UTF_8)),
            column.number(row),
            where);
      } else {
        // A workbook does not tell dates from times, and readxl takes both for times.
        double scale =
            column.type() == Column.Type.DATE && file.toString().matches(".*\\.xlsx?")
                ? 86_400e6
                : 1;
        assertEquals(
            Double.parseDouble(cell) + 0.0,
            scale * column.number(row),
            column.type() == Column.Type.TIMESTAMP ? 1 : 0,
            where);
      }
    }
  }

  static int rscript(List<String> arguments) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of("Rscript"), arguments.stream()).toList())
            .redirectErrorStream(true);
    builder.environment().put("LC_ALL", "C.UTF-8");
    Process process = builder.start();
    process.getInputStream().transferTo(System.err);
    return process.waitFor();
  }
}
