package roy.data.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Numbers;
import roy.data.Table;

/**
 * Reads a data frame from an .rds file or from an R workspace. A factor becomes the text of its
 * levels.
 */
final class RReader {
  private RReader() {}

  static boolean recognises(byte[] head) {
    return new String(head, StandardCharsets.ISO_8859_1)
        .matches("(?s)(RD[XAB][23]\n[XAB]\n|X\n\0\0\0|B\n[\2\3]\0\0|A\n[23]\n\\d{6}\n).*");
  }

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    RValue frame;
    try (BinaryInput in = new BinaryInput(source.open())) {
      boolean workspace = in.accept("RD");
      in.skip(workspace ? 3 : 0);
      RValue content = RParser.parse(in, options, remarks);
      frame = workspace ? choose(content.byTag(), options.object()) : content;
      if (!workspace && !options.object().isEmpty()) {
        remarks.warn("The option object has no effect, because an .rds file holds one object.");
      }
    }
    if (!isFrame(frame)) {
      throw new DataException("The R object is not a data frame. Save it with as.data.frame().");
    }
    List<String> names = frame.attribute("names").texts();
    if (names.size() != Limits.columns(frame.length())) {
      throw BinaryInput.damaged("a data frame without a name for each column");
    }
    long rows = rows(frame);
    // A few bytes can claim a compact sequence of any length, so stored columns vouch for it first.
    if (frame.items().stream()
        .anyMatch(
            v ->
                v.kind() == RValue.Kind.VECTOR
                    && v.length() != rows
                    && !v.attributes().containsKey("dim"))) {
      throw BinaryInput.damaged("columns of different lengths");
    }
    List<String> stataLabels = frame.attribute("var.labels").texts();
    Selection selection =
        new Selection(
            IntStream.range(0, names.size())
                .mapToObj(j -> names.get(j).isEmpty() ? "column" + (j + 1) : names.get(j))
                .toList(),
            options,
            remarks);
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      RValue vector = frame.item(j);
      String name = selection.name(j);
      if (!selection.reads(j)) {
        continue;
      }
      if (vector.kind() != RValue.Kind.VECTOR || vector.length() != rows) {
        remarks.warn(
            "Column \""
                + name
                + "\" is a list, a matrix or another object that a table cannot hold, and is left out.");
      } else {
        columns.add(convert(vector, name, remarks).renamed(name));
        remarks.labels().putColumn(name, j < stataLabels.size() ? stataLabels.get(j) : "");
        labels(vector, name, remarks.labels());
      }
    }
    return Table.of(columns);
  }

  private static boolean isFrame(RValue value) {
    return value.kind() == RValue.Kind.LIST && value.inherits("data.frame");
  }

  private static RValue choose(Map<String, RValue> objects, String wanted) {
    List<String> frames =
        objects.entrySet().stream()
            .filter(entry -> isFrame(entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (frames.isEmpty()) {
      throw new DataException("The workspace holds no data frame.");
    }
    return Objects.requireNonNull(objects.get(Choice.of("object", wanted, frames, "data frame")));
  }

  /** Automatic row names are stored as a missing value and the count. */
  private static long rows(RValue frame) {
    RValue names = frame.attribute("row.names");
    boolean automatic =
        names.length() == 2 && !names.values().isText() && names.values().isMissing(0);
    return automatic ? (long) Math.abs(names.values().number(1)) : names.length();
  }

  private static Column convert(RValue vector, String name, Remarks remarks) {
    if (vector.inherits("integer64")) {
      return vector.byTag().getOrDefault(RParser.BITS, vector).values();
    }
    Column values = vector.values().renamed(name);
    if (values.isText()) {
      return MissingCodes.textWithout(values, Set.copyOf(vector.attribute("na_values").texts()));
    }
    if (vector.inherits("factor")) {
      List<String> levels = vector.attribute("levels").texts();
      ColumnBuilder texts = new ColumnBuilder("", Column.Type.TEXT);
      for (double code : values.numbers()) {
        if (code < 1 || code > levels.size()) {
          throw BinaryInput.damaged("a factor code without a level");
        }
        texts.add(Double.isNaN(code) ? null : TextDecoder.cell(levels.get((int) code - 1)));
      }
      return texts.build();
    }
    if (vector.inherits("Date")) {
      return StoredDates.dates(values, days -> days, remarks);
    }
    return vector.inherits("POSIXct")
        ? StoredDates.timestamps(values, seconds -> seconds, remarks)
        : withoutUserMissing(values, vector);
  }

  /** What haven keeps of SPSS's missing codes. */
  private static Column withoutUserMissing(Column values, RValue vector) {
    List<String> codes = vector.attribute("na_values").texts();
    RValue range = vector.attribute("na_range");
    double[] ends =
        range.length() == 2 && range.column() != null && !range.values().isText()
            ? range.values().numbers()
            : new double[] {1, 0};
    if (codes.isEmpty() && ends[0] > ends[1]) {
      return values;
    }
    return Column.ofNumbers(
        "",
        Arrays.stream(values.numbers())
            .map(
                v ->
                    (v >= ends[0] && v <= ends[1]) || codes.contains(Numbers.exact(v))
                        ? Double.NaN
                        : v)
            .toArray());
  }

  private static void labels(RValue vector, String name, Labels labels) {
    vector.attribute("label").texts().stream()
        .limit(1)
        .forEach(label -> labels.putColumn(name, label));
    RValue coded = vector.attribute("labels");
    List<String> words = coded.attribute("names").texts();
    if (!words.isEmpty() && coded.column() != null && coded.length() == words.size()) {
      IntStream.range(0, words.size())
          .forEach(k -> labels.putValue(name, coded.values().text(k), words.get(k)));
    }
  }
}
