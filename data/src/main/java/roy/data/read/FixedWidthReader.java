package roy.data.read;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roy.data.DataException;
import roy.data.Table;
import roy.data.layout.Field;
import roy.data.layout.Layout;
import roy.data.layout.StataDictionary;

/** Reads text whose columns a codebook or the study describes. */
final class FixedWidthReader {
  private static final int HEAD_BYTES = 1 << 20;

  private FixedWidthReader() {}

  /** A Stata dictionary, with its data below it. */
  static Table readDictionary(ByteSource source, ReadOptions options, Remarks remarks)
      throws IOException {
    String text = TextEncoding.decodeText(source.head(Limits.CELL_CHARACTERS));
    String other = StataDictionary.dataFile(text);
    if (!other.isEmpty()) {
      throw new DataException(
          "This is a Stata dictionary, whose data is in another file. Give that file as the path (\"%s\"), and this one as codebook.",
          other);
    }
    return read(
        source, StataDictionary.parse(text), StataDictionary.length(text), options, remarks);
  }

  /** Whether a file starts with the layout's names, as the CSV of an IPUMS extract does. */
  static boolean hasHeader(ByteSource source, Layout layout) throws IOException {
    String first = TextEncoding.decodeText(source.head(HEAD_BYTES)).lines().findFirst().orElse("");
    ColumnPatterns names = new ColumnPatterns(layout.names());
    List<String> cells = List.of(first.replace("\"", "").split("[,;\t|]", -1));
    return 2 * cells.stream().filter(cell -> names.has(cell.strip())).count() > cells.size();
  }

  static Table read(
      ByteSource source, Layout layout, int skip, ReadOptions options, Remarks remarks)
      throws IOException {
    layout.cautions().forEach(remarks::warn);
    if (layout.marksMissing()
        && options.missingNumbers().isEmpty()
        && options.missingByColumn().isEmpty()) {
      remarks.warn(
          "The codebook declares missing codes, which Roy does not follow. List them in the option missing.");
    }
    Hierarchy hierarchy = new Hierarchy(layout, options.record(), remarks);
    List<Field> fields = hierarchy.fields();
    List<String> names = fields.stream().map(Field::name).toList();
    Selection selection = new Selection(names, options, remarks);
    IntStream.range(0, names.size())
        .forEach(j -> remarks.labels().copy(layout.labels(), names.get(j), selection.name(j)));
    List<String> texts =
        IntStream.range(0, names.size())
            .filter(j -> fields.get(j).text())
            .mapToObj(selection::name)
            .toList();
    if (layout.isFree()) {
      return DelimitedReader.read(
          source, options.describedAs("whitespace", skip, names, texts), remarks);
    }
    Optional<Charset> named =
        options.encoding().isEmpty()
            ? TextEncoding.marked(source.head(HEAD_BYTES))
            : Optional.of(TextEncoding.named(options.encoding()));
    Optional<Charset> wide =
        named.filter(charset -> charset.name().matches("(?i).*UTF-(16|32).*|IBM(037|500|1047)"));
    TextDecoder decoder = new TextDecoder(options, named, remarks);
    CellTable.Rows rows =
        reader -> {
          try (Reader text =
              new InputStreamReader(source.open(), wide.orElse(StandardCharsets.ISO_8859_1))) {
            Lines lines = new Lines(text);
            lines.skipTo(skip);
            reader.accept(
                new FixedRecords(
                    lines,
                    layout,
                    hierarchy,
                    selection,
                    wide.isPresent() ? Optional.empty() : Optional.of(decoder),
                    remarks));
          }
        };
    return CellTable.read(
        new Header(names, skip + 1, "", false),
        rows,
        options.describedAs("", skip, names, texts),
        CellTable.Kind.FIXED_WIDTH,
        remarks);
  }
}
