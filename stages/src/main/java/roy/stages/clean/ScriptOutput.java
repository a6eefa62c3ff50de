package roy.stages.clean;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Folders;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.data.read.DataFiles;
import roy.data.read.FileNames;
import roy.data.read.ReadOptions;
import roy.data.read.TextEncoding;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.contract.Input;
import roy.stages.contract.StageContext;
import roy.stages.report.Presentation;

/**
 * What a script leaves besides its output: tables, figures, its log and its software. It reads
 * them, and shows them in the report.
 */
public final class ScriptOutput {
  public static final String LOG = "log";
  public static final String SOFTWARE = "software";
  public static final String FIGURES = "figures";

  /** Every cell of every table, with the columns table, row, column, text and number. */
  private static final String TABLES = "tables";

  private static final int LINES_SHOWN = 40;
  private static final int MOST_CELLS = 20_000;

  private ScriptOutput() {}

  /** What a section needs of the script with this name. */
  public static Map<String, Input> inputs(String script) {
    return Stream.of(LOG, SOFTWARE, FIGURES, TABLES)
        .collect(Collectors.toMap(table -> table, table -> Input.of(script, table)));
  }

  static boolean hasExhibits(Path folder) throws IOException {
    return !files(folder, TABLES).isEmpty() || !files(folder, FIGURES).isEmpty();
  }

  private static List<Path> files(Path folder, String kind) throws IOException {
    return Files.isDirectory(folder.resolve(kind))
        ? Folders.files(folder.resolve(kind))
        : List.of();
  }

  /** {@code given} tells the files that were there before the script ran. */
  static Map<String, Table> read(
      Path folder,
      List<String> log,
      Predicate<Path> given,
      ReadOptions reading,
      Consumer<String> warnings)
      throws IOException {
    TableBuilder cells =
        new TableBuilder().texts("table").numbers("row").texts("column", "text").numbers("number");
    TableBuilder figures = new TableBuilder().texts("name", "svg");
    Map<Path, String> names = new HashMap<>();
    for (Path file :
        Stream.concat(files(folder, TABLES).stream(), files(folder, FIGURES).stream())
            .filter(given.negate())
            .toList()) {
      String name = String.valueOf(file.getFileName());
      String stem = FileNames.stem(name);
      String twin = names.put(file.resolveSibling(Table.fold(idOf(stem))), name);
      if (twin != null) {
        throw new DataException(
            "The script's files %s and %s would be one exhibit. Rename one.", twin, name);
      }
      if (name.endsWith(".csv") && file.startsWith(folder.resolve(TABLES))) {
        addCells(stem, DataFiles.inspect(file, reading, Optional.empty()).table(), cells);
      } else if (name.endsWith(".svg")) {
        figures.row(stem, TextEncoding.readText(file));
      } else if (name.endsWith(".png")) {
        figures.row(stem, asSvg(name, Files.readAllBytes(file)));
      } else {
        warnings.accept(
            "The script's file "
                + name
                + " is left out. A table must be a .csv file, and a figure .svg or .png.");
      }
    }
    return Map.of(
        TABLES,
        cells.build(),
        FIGURES,
        figures.build(),
        LOG,
        Table.of(
            Column.ofTexts(
                "line", log.stream().filter(line -> !line.isBlank()).toArray(String[]::new))),
        SOFTWARE,
        Table.of(Column.ofTexts("version", ScriptWatch.versions(folder).toArray(String[]::new))));
  }

  private static void addCells(String name, Table table, TableBuilder cells) {
    if ((long) table.rows() * table.columns().size() > MOST_CELLS) {
      throw new DataException(
          "The script's table %s has more than %,d cells, which is too many for a report.",
          name, MOST_CELLS);
    }
    for (int row = 0; row < table.rows(); row++) {
      for (Column column : table.columns()) {
        boolean number = column.type() == Column.Type.NUMBER && column != table.columns().get(0);
        cells.row(
            name,
            row,
            column.name(),
            number ? "" : column.text(row),
            number ? column.number(row) : Double.NaN);
      }
    }
  }

  private static String asSvg(String name, byte[] png) {
    if (png.length < 24 || png[1] != 'P') {
      throw new DataException("The script's figure %s is not a PNG file.", name);
    }
    String size =
        "width=\""
            + ByteBuffer.wrap(png).getInt(16)
            + "\" height=\""
            + ByteBuffer.wrap(png).getInt(20)
            + "\"";
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        + size
        + "><image "
        + size
        + " xlink:href=\"data:image/png;base64,"
        + Base64.getEncoder().encodeToString(png)
        + "\"/></svg>\n";
  }

  /** Adds nothing to a section that is not a script's. */
  public static void present(StageContext context, Presentation page) {
    if (!context.has(LOG)) {
      return;
    }
    Table cells = context.input(TABLES);
    for (String name : cells.texts("table").stream().distinct().toList()) {
      page.add(table(name, cells.filter(row -> cells.text("table", row).equals(name))));
    }
    Table figures = context.input(FIGURES);
    for (int row = 0; row < figures.rows(); row++) {
      page.addPicture(caption("figure", figures.text("name", row)), figures.text("svg", row));
    }
    List<String> software = context.input(SOFTWARE).texts("version");
    List<String> log = context.input(LOG).texts("line");
    TableExhibit run =
        new TableExhibit(
                Caption.of("log", "The script's software and log")
                    .note(
                        log.size() > LINES_SHOWN
                            ? "These are the last lines. roy query reads them all."
                            : ""),
                List.of("Version or line"))
            .panel("Software");
    software.forEach(
        line -> run.row(line.replaceFirst(" .*", ""), Cell.text(line.replaceFirst("\\S* ", ""))));
    run.panel("Log");
    IntStream.range(Math.max(0, log.size() - LINES_SHOWN), log.size())
        .forEach(k -> run.row(log.get(k), Cell.count(k + 1)));
    if (!run.isEmpty()) {
      page.add(run);
    }
  }

  private static Caption caption(String kind, String name) {
    return Caption.of(
            kind + "-" + idOf(name),
            Presentation.capitalised(Presentation.words(name.isEmpty() ? kind : name)))
        .note("Made by the study's own script.");
  }

  /** Its first column labels the rows. */
  private static TableExhibit table(String name, Table cells) {
    List<String> columns = cells.texts("column").stream().distinct().toList();
    TableExhibit table =
        new TableExhibit(caption("table", name), columns.subList(1, columns.size()));
    for (int first = 0; first < cells.rows(); first += columns.size()) {
      table.row(
          cells.text("text", first),
          IntStream.range(first + 1, first + columns.size())
              .mapToObj(k -> cell(cells.text("text", k), cells.numbers("number")[k]))
              .toList());
    }
    return table;
  }

  private static Cell cell(String text, double number) {
    return Double.isNaN(number)
        ? Cell.text(text)
        : number == Math.rint(number) ? Cell.fixed(number, 0) : Cell.number(number);
  }

  private static String idOf(String name) {
    return name.replaceAll("[^\\p{L}\\p{N}_-]", "-");
  }
}
