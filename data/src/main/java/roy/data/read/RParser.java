package roy.data.read;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.DataException;
import roy.data.Numbers;

/**
 * Parses R's binary serialisation, versions 2 and 3 (R Internals, section 1.8). Functions and
 * environments in a workspace are read past, and nothing is ever evaluated.
 */
final class RParser {
  private static final int SYMBOL = 1;
  private static final int ENVIRONMENT = 4;
  private static final int STRING = 9;
  private static final int LOGICAL = 10;
  private static final int INTEGER = 13;
  private static final int REAL = 14;
  private static final int STRINGS = 16;
  private static final int BYTECODE = 21;
  private static final int ALTREP = 238;
  private static final int REFERENCE = 255;
  private static final Set<Integer> PAIR_TYPES = Set.of(2, 3, 5, 6, 17);
  private static final int HAS_ATTRIBUTES = 1 << 9;
  private static final int HAS_TAG = 1 << 10;

  /**
   * R's integer64 keeps whole numbers in the bits of doubles, which must survive until that is
   * known.
   */
  static final String BITS = "bits";

  private final BinaryInput in;
  private final TextDecoder text;
  private final List<RValue> references = new ArrayList<>();
  private int depth;

  private RParser(BinaryInput in, TextDecoder text) {
    this.in = in;
    this.text = text;
  }

  /** Parses from the format's letter on. */
  static RValue parse(BinaryInput in, ReadOptions options, Remarks remarks) throws IOException {
    if (in.accept("B\n")) {
      in.order(ByteOrder.LITTLE_ENDIAN);
    } else if (!in.accept("X\n")) {
      throw new DataException("This R file was saved as text. Save it again without ascii = TRUE.");
    }
    int version = in.i32();
    if (version != 2 && version != 3) {
      throw new DataException("This R file has format %d, and Roy reads 2 and 3.", version);
    }
    in.skip(8);
    Optional<Charset> declared =
        version == 3
            ? TextDecoder.known(new String(in.bytes(in.count()), StandardCharsets.US_ASCII))
            : Optional.empty();
    RValue value =
        new RParser(
                in,
                new TextDecoder(
                    options, declared.filter(c -> !c.equals(StandardCharsets.US_ASCII)), remarks))
            .item();
    if (!in.atEnd()) {
      throw BinaryInput.damaged("more bytes after its end");
    }
    return value;
  }

  private RValue item() throws IOException {
    return item(in.i32());
  }

  private RValue item(int flags) throws IOException {
    enter();
    int type = flags & 0xFF;
    RValue value =
        switch (type) {
          case 241, 242, 250, 251, 252, 253, 254 ->
              RValue.OTHER; // NULL and the standard environments.
          case REFERENCE -> reference(flags >>> 8 == 0 ? in.i32() : flags >>> 8);
          case SYMBOL -> remember(item());
          case 247, 248, 249 ->
              remember(skipItems(in.i32() + (long) in.count())); // Packages and namespaces.
          case ENVIRONMENT -> environment();
          case ALTREP -> alternative(item(), item()).with(item());
          default ->
              PAIR_TYPES.contains(type) ? pairs(flags) : withAttributes(body(type, flags), flags);
        };
    depth--;
    return value;
  }

  private void enter() {
    if (++depth > Limits.NESTING) {
      throw new DataException(
          "The file has objects nested deeper than the limit of %d. Save the data frame alone.",
          Limits.NESTING);
    }
  }

  private RValue withAttributes(RValue value, int flags) throws IOException {
    return (flags & HAS_ATTRIBUTES) == 0 ? value : value.with(item());
  }

  private RValue body(int type, int flags) throws IOException {
    switch (type) {
      case STRING -> {
        int length = in.i32();
        if (length == -1) {
          return RValue.text(null);
        }
        byte[] bytes = in.bytes(length);
        boolean latin1 = (flags >> 12 & 4) != 0;
        boolean utf8 = (flags >> 12 & 8) != 0;
        return RValue.text(
            latin1
                ? new String(bytes, TextEncoding.WINDOWS)
                : utf8 ? new String(bytes, StandardCharsets.UTF_8) : text.decode(bytes));
      }
      case LOGICAL, INTEGER, STRINGS -> {
        return atomic(type);
      }
      case REAL -> {
        return reals();
      }
      case 19, 20 -> {
        List<RValue> items = new ArrayList<>();
        for (long left = length(); left > 0; left--) {
          items.add(item());
        }
        return RValue.list(RValue.Kind.LIST, items, List.of());
      }
      case 7, 8 -> in.skip(in.count()); // Built-in functions.
      case 15 -> in.skip(16 * length()); // Complex numbers.
      case 24 -> in.skip(length()); // Raw bytes.
      case 22 -> {
        remember(RValue.OTHER); // An external pointer, as every data.table has.
        skipItems(2);
      }
      case 23 -> remember(RValue.OTHER);
      case 25 -> {} // An S4 object is all attributes.
      case BYTECODE -> {
        in.skip(4);
        skipBytecode();
      }
      default -> throw BinaryInput.damaged("an object of no known type");
    }
    return RValue.OTHER;
  }

  private long length() throws IOException {
    int length = in.i32();
    return Limits.rows(
        length == -1 ? (long) in.i32() << 32 | Integer.toUnsignedLong(in.i32()) : length);
  }

  private RValue atomic(int type) throws IOException {
    ColumnBuilder values =
        new ColumnBuilder(
            "",
            type == STRINGS
                ? Column.Type.TEXT
                : type == LOGICAL ? Column.Type.BOOLEAN : Column.Type.NUMBER);
    for (long left = length(); left > 0; left--) {
      if (type == STRINGS) {
        String cell = item().text();
        values.add(cell == null ? null : TextDecoder.cell(cell));
      } else {
        int value = in.i32();
        values.add(
            value == Integer.MIN_VALUE ? Double.NaN : type == LOGICAL && value != 0 ? 1 : value);
      }
    }
    Column column = values.build();
    return RValue.vector(column.size(), () -> column);
  }

  private RValue reals() throws IOException {
    long length = length();
    long[] bits = new long[0];
    for (int i = 0; i < length; i++) {
      if (i == bits.length) {
        bits = Arrays.copyOf(bits, (int) Math.min(length, Math.max(1024, 2L * i)));
      }
      bits[i] = in.i64();
    }
    long[] all = bits;
    RValue asIntegers = RValue.vector(length, () -> wholeNumbers(all));
    return new RValue(
        RValue.Kind.VECTOR,
        length,
        () ->
            Column.ofNumbers(
                "", Arrays.stream(all).mapToDouble(Double::longBitsToDouble).toArray()),
        List.of(asIntegers),
        List.of(BITS),
        null,
        Map.of());
  }

  /** As text if a double would round any of them. */
  private static Column wholeNumbers(long[] values) {
    boolean exact =
        Arrays.stream(values)
            .allMatch(value -> value == Long.MIN_VALUE || Math.abs(value) <= 1L << 53);
    return exact
        ? Column.ofNumbers(
            "",
            Arrays.stream(values)
                .mapToDouble(value -> value == Long.MIN_VALUE ? Double.NaN : (double) value)
                .toArray())
        : Column.ofTexts(
            "",
            Arrays.stream(values)
                .mapToObj(value -> value == Long.MIN_VALUE ? null : Long.toString(value))
                .toArray(String[]::new));
  }

  /** Follows the chain in a loop, so that a long pairlist does not count as deep. */
  private RValue pairs(int firstFlags) throws IOException {
    List<RValue> items = new ArrayList<>();
    List<String> tags = new ArrayList<>();
    int flags = firstFlags;
    for (; PAIR_TYPES.contains(flags & 0xFF); flags = in.i32()) {
      skipItems((flags & HAS_ATTRIBUTES) == 0 ? 0 : 1);
      tags.add((flags & HAS_TAG) == 0 ? "" : String.valueOf(item().text()));
      items.add(item());
    }
    item(flags);
    return RValue.list(RValue.Kind.PAIRS, items, tags);
  }

  /** A vector in one of base R's compact forms. */
  private static RValue alternative(RValue info, RValue state) {
    String form = String.valueOf(info.item(0).text());
    if (form.startsWith("compact_") && state.length() == 3 && !state.values().isText()) {
      double[] sequence = state.values().numbers();
      long length = Limits.rows((long) sequence[0]);
      return RValue.vector(
          length,
          () ->
              Column.ofNumbers(
                  "",
                  IntStream.range(0, (int) length)
                      .mapToDouble(i -> sequence[1] + i * sequence[2])
                      .toArray()));
    }
    if (form.equals("deferred_string")) {
      return RValue.vector(state.item(0).length(), () -> asText(state.item(0).values()));
    }
    return form.startsWith("wrap_") ? state.item(0) : RValue.OTHER;
  }

  private static Column asText(Column numbers) {
    ColumnBuilder texts = new ColumnBuilder("", Column.Type.TEXT);
    IntStream.range(0, numbers.size())
        .forEach(
            row ->
                texts.add(
                    TextDecoder.cell(
                        numbers.isText()
                            ? numbers.text(row)
                            : Numbers.significant(numbers.number(row), 15))));
    return texts.build();
  }

  private RValue environment() throws IOException {
    in.skip(4);
    remember(RValue.OTHER);
    return skipItems(4);
  }

  private RValue remember(RValue value) {
    references.add(value);
    return value;
  }

  private RValue reference(int number) {
    if (number < 1 || number > references.size()) {
      throw BinaryInput.damaged("a reference to an object that is not there");
    }
    return references.get(number - 1);
  }

  private RValue skipItems(long count) throws IOException {
    for (long left = count; left > 0; left--) {
      item();
    }
    return RValue.OTHER;
  }

  /** The code, and then the constants, each after its type. */
  private void skipBytecode() throws IOException {
    enter();
    item();
    for (int left = in.count(); left > 0; left--) {
      int type = in.i32();
      if (type == BYTECODE) {
        skipBytecode();
      } else {
        skipLanguage(type);
      }
    }
    depth--;
  }

  /**
   * Calls within bytecode have a form of their own, in which 244 defines a shared cell and 243 uses
   * it.
   */
  private void skipLanguage(int firstType) throws IOException {
    enter();
    int type = firstType;
    for (; Set.of(2, 6, 239, 240, 244).contains(type); type = in.i32()) {
      if (type == 244) {
        in.skip(4);
        type = in.i32();
      }
      skipItems(type == 239 || type == 240 ? 2 : 1);
      skipLanguage(in.i32());
    }
    if (type == 243) {
      in.skip(4);
    } else {
      item();
    }
    depth--;
  }
}
