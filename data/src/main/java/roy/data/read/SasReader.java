package roy.data.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.DataException;
import roy.data.Dates;
import roy.data.Labels;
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

  private static final Pattern TIMESTAMP =
      Pattern.compile("DATETIME|DATEAMPM|MDYAMPM|DT\\w+|[BE]8601D[NTXZ]|IS8601DT|NLDATM\\w*");
  private static final Pattern DATE =
      Pattern.compile(
          "DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|MONYY|YYMON|JULIAN|WEEKDAT[EX]|WORDDAT[EX]|[BE]8601DA|IS8601DA|NLDATE\\w*");

  /** Where a column lies in a row. */
  private record Place(long offset, int width, boolean numeric) {}

  private final List<SasPage.Slice> texts = new ArrayList<>();

  /** Each is a reference into the texts. */
  private final List<SasPage.Slice> names = new ArrayList<>();

  private final List<SasPage.Slice> formats = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();
  private long columns;
  private long rowLength;
  private long rows;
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
      return reader.readRows(
          in,
          layout,
          new TextDecoder(options, encoding(layout.encoding()), remarks),
          remarks.labels());
    }
  }

  private static Optional<Charset> encoding(int code) {
    if (code >= 29 && code <= 37) {
      return TextDecoder.known("ISO-8859-" + (code - 28));
    }
    if (code >= 60 && code <= 68) {
      return TextDecoder.known("windows-" + (1190 + code));
    }
    return TextDecoder.known(
        Map.of(
                20,
                "UTF-8",
                40,
                "ISO-8859-15",
                123,
                "Big5",
                125,
                "GB18030",
                134,
                "EUC-JP",
                138,
                "windows-31j",
                140,
                "EUC-KR")
            .getOrDefault(code, ""));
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
        if (content.wordAt(8 * word) != 0) {
          throw new DataException(
              "The file has rows that were deleted in place. Copy it with a DATA step in SAS, which leaves them out.");
        }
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

  private Table readRows(BinaryInput in, SasPage.Layout layout, TextDecoder decoder, Labels labels)
      throws IOException {
    String first = new String(texts.get(0).copy(), StandardCharsets.ISO_8859_1);
    boolean compressed = first.contains("SASYZCR");
    List<ColumnBuilder> values = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      values.add(
          new ColumnBuilder(
              text(names.get(j), 0, decoder),
              places.get(j).numeric() ? Column.Type.NUMBER : Column.Type.TEXT));
    }
    for (long number = 0; values.get(0).size() < rows; number++) {
      if (number == layout.pages()) {
        throw BinaryInput.damaged("fewer rows than it says");
      }
      SasPage page = new SasPage(in, layout);
      for (SasPage.Subheader subheader : page.subheaders()) {
        boolean plain =
            subheader.mayBeRow()
                && subheader.content().length() == rowLength
                && !SIGNATURES.contains(subheader.signature());
        if (subheader.compressed() && subheader.content().length() < rowLength) {
          byte[] row =
              SasCompression.expand(
                  subheader.content().copy(), (int) rowLength, first.contains("SASYZCR2"));
          addRow(
              new SasPage.Slice(ByteBuffer.wrap(row).order(layout.order()), layout.word()),
              values,
              decoder);
        } else if (compressed && plain) {
          addRow(subheader.content(), values, decoder);
        }
      }
      page.rows(rowLength, rowsOnMixedPage, rows - values.get(0).size())
          .forEach(row -> addRow(row, values, decoder));
    }
    List<Column> built = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      Column column = values.get(j).build();
      labels.putColumn(column.name(), j < formats.size() ? text(formats.get(j), 6, decoder) : "");
      built.add(
          dated(
              column,
              j < formats.size()
                  ? text(formats.get(j), 0, decoder).replaceFirst("[\\d.]*$", "")
                  : ""));
    }
    return Table.of(built);
  }

  private void addRow(SasPage.Slice row, List<ColumnBuilder> values, TextDecoder decoder) {
    for (int j = 0; j < values.size(); j++) {
      SasPage.Slice cell = row.slice(places.get(j).offset(), places.get(j).width());
      if (places.get(j).numeric()) {
        values.get(j).add(number(cell.bytes()));
      } else {
        values.get(j).add(TextDecoder.cell(decoder.terminated(cell.copy()).stripTrailing()));
      }
    }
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

  /** SAS counts from the same day as Stata. */
  private static Column dated(Column column, String format) {
    if (TIMESTAMP.matcher(format).matches()) {
      return Dates.timestamps(
          column, seconds -> seconds - StataReader.DAYS_BEFORE_1970 * Dates.SECONDS_PER_DAY);
    }
    return DATE.matcher(format).matches()
        ? Dates.dates(column, days -> days - StataReader.DAYS_BEFORE_1970)
        : column;
  }
}
