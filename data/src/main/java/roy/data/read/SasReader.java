package roy.data.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.Numbers;
import roy.data.Table;

/**
 * Reads a .sas7bdat file of 32 or 64 bits, in either byte order, compressed or not. Its description
 * may stand on any page, so the file is read twice.
 */
final class SasReader {
  private static final int ROW_SIZE = 0xF7F7F7F7;
  private static final int COLUMN_COUNT = 0xF6F6F6F6;
  private static final int TEXTS = 0xFFFFFFFD;
  private static final int NAMES = 0xFFFFFFFF;
  private static final int PLACES = 0xFFFFFFFC;
  private static final int FORMAT = 0xFFFFFBFE;
  private static final Set<Integer> SIGNATURES =
      Set.of(ROW_SIZE, COLUMN_COUNT, TEXTS, NAMES, PLACES, FORMAT, 0xFFFFFC00, 0xFFFFFFFE);

  /** Where a column lies in a row. */
  private record Place(long offset, int width, boolean numeric) {}

  private final List<SasPage.Slice> texts = new ArrayList<>();

  /** Each is a reference into the texts. */
  private final List<SasPage.Slice> names = new ArrayList<>();

  private final List<SasPage.Slice> formats = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();
  private long columns;
  private long rowLength;

  /** Deleted ones among them. */
  private long rows;

  private long deleted;
  private long rowsOnMixedPage;

  private SasReader() {}

  static boolean recognises(byte[] head) {
    return HexFormat.of()
        .formatHex(head)
        .startsWith("000000000000000000000000c2ea8160b31411cfbd92080009c7318c181f1011");
  }

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    SasReader reader = new SasReader();
    try (BinaryInput in = new BinaryInput(source.open())) {
      SasPage.Layout layout = SasPage.Layout.read(in);
      for (long page = 0; page < layout.pages(); page++) {
        new SasPage(in, layout).subheaders().forEach(reader::describe);
      }
      boolean complete =
          reader.columns > 0
              && reader.names.size() >= reader.columns
              && reader.places.size() >= reader.columns
              && !reader.texts.isEmpty();
      if (!complete || reader.rowLength < 1 || reader.rowLength > Limits.CELL_CHARACTERS) {
        throw BinaryInput.damaged("no complete list of its columns");
      }
    }
    try (BinaryInput in = new BinaryInput(source.open())) {
      SasPage.Layout layout = SasPage.Layout.read(in);
      return reader.readTable(in, layout, options, remarks);
    }
  }

  private void describe(SasPage.Subheader subheader) {
    SasPage.Slice content = subheader.content();
    int word = content.word();
    int listed = content.length() - 2 * word - 12;
    switch (subheader.signature()) {
      case ROW_SIZE -> {
        rowLength = content.wordAt(5 * word);
        rows = Limits.rows(content.wordAt(6 * word));
        rowsOnMixedPage = content.wordAt(15 * word);
        deleted = Limits.rows(content.wordAt(7 * word));
      }
      case COLUMN_COUNT -> columns = Limits.columns(content.wordAt(word));
      case TEXTS -> texts.add(content.slice(word, content.length() - word));
      case NAMES ->
          IntStream.range(0, listed / 8)
              .forEach(k -> names.add(content.slice(word + 8 + 8L * k, 6)));
      case PLACES -> {
        for (int at = word + 8; at < word + 8 + listed; at += word + 8) {
          places.add(
              new Place(
                  content.wordAt(at), content.i32(at + word), content.u8(at + word + 6) == 1));
        }
      }
      case FORMAT -> formats.add(content.slice(3L * word + 22, 12));
      default -> {}
    }
    Limits.columns(Math.max(names.size(), Math.max(places.size(), formats.size())));
  }

  private Table readTable(
      BinaryInput in, SasPage.Layout layout, ReadOptions options, Remarks remarks)
      throws IOException {
    TextDecoder decoder = new TextDecoder(options, SasFormats.encoding(layout.encoding()), remarks);
    Selection selection =
        new Selection(
            names.stream().limit(columns).map(name -> text(name, 0, decoder)).toList(),
            options,
            remarks);
    List<ColumnBuilder> values =
        IntStream.range(0, (int) columns)
            .mapToObj(
                j ->
                    new ColumnBuilder(
                        selection.name(j),
                        places.get(j).numeric() ? Column.Type.NUMBER : Column.Type.TEXT))
            .toList();
    int[] read = IntStream.range(0, values.size()).filter(selection::reads).toArray();
    long found = 0;
    long passed = 0;
    for (long number = 0; number < layout.pages() && passed < rows; number++) {
      SasPage page = new SasPage(in, layout);
      List<SasPage.Slice> live = rowsInSubheaders(page, layout);
      passed += live.size();
      passed += page.addRows(rowLength, rowsOnMixedPage, rows - passed, live);
      found += live.size();
      for (SasPage.Slice row : live) {
        for (int j : read) {
          SasPage.Slice cell = row.slice(places.get(j).offset(), places.get(j).width());
          if (places.get(j).numeric()) {
            values.get(j).add(number(cell.bytes()));
          } else {
            values.get(j).add(TextDecoder.cell(decoder.padded(cell.copy())));
          }
        }
      }
    }
    if (found != rows - deleted) {
      throw BinaryInput.damaged(
          Numbers.count((double) found, "row")
              + " where it says "
              + Numbers.count((double) (rows - deleted)));
    }
    return selection.table(
        j -> {
          boolean described = j < formats.size();
          remarks
              .labels()
              .putColumn(selection.name(j), described ? text(formats.get(j), 6, decoder) : "");
          return SasFormats.dated(
              values.get(j).build(), described ? text(formats.get(j), 0, decoder) : "", remarks);
        });
  }

  /** A compressed file keeps its rows there, each as it is if compression did not shorten it. */
  private List<SasPage.Slice> rowsInSubheaders(SasPage page, SasPage.Layout layout) {
    String first =
        new String(
            texts.get(0).slice(0, Math.min(texts.get(0).length(), 256)).copy(),
            StandardCharsets.ISO_8859_1);
    List<SasPage.Slice> found = new ArrayList<>();
    for (SasPage.Subheader subheader : page.subheaders()) {
      boolean plain =
          subheader.mayBeRow()
              && subheader.content().length() == rowLength
              && !SIGNATURES.contains(subheader.signature());
      if (subheader.compressed() && subheader.content().length() < rowLength) {
        byte[] row =
            SasCompression.expand(
                subheader.content().copy(), (int) rowLength, first.contains("SASYZCR2"));
        found.add(new SasPage.Slice(ByteBuffer.wrap(row).order(layout.order()), layout.word()));
      } else if (plain && first.contains("SASYZCR")) {
        found.add(subheader.content());
      }
    }
    return found;
  }

  /** A short number is a double without its last bytes. Every missing value is a NaN. */
  private static double number(ByteBuffer cell) {
    if (cell.limit() < 2 || cell.limit() > 8) {
      throw BinaryInput.damaged("a number of an impossible width");
    }
    long bits = 0;
    for (int k = 0; k < cell.limit(); k++) {
      bits |=
          (cell.get(cell.order() == ByteOrder.BIG_ENDIAN ? k : cell.limit() - 1 - k) & 0xFFL)
              << (56 - 8 * k);
    }
    return Double.longBitsToDouble(bits);
  }

  /** A reference is the number of a text block, a place in it and a length. */
  private String text(SasPage.Slice references, int at, TextDecoder decoder) {
    int length = references.u16(at + 4);
    if (length > 0 && references.u16(at) >= texts.size()) {
      throw BinaryInput.damaged("a name that is not there");
    }
    return length == 0
        ? ""
        : decoder
            .terminated(texts.get(references.u16(at)).slice(references.u16(at + 2), length).copy())
            .strip();
  }
}
