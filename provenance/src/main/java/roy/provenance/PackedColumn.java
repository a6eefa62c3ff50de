package roy.provenance;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import roy.data.Column;

/**
 * A column in few bytes, from which it comes back with the same bits. Its first byte is a width,
 * and the second a number of decimals. Numbers that are whole at so many decimals take 1, 2 or 4
 * bytes each, with the lowest value for a missing one. Others take 8. A text is its number in a
 * list of the distinct ones, which follows.
 */
final class PackedColumn {
  private static final int MOST_DECIMALS = 8;

  private PackedColumn() {}

  static byte[] pack(Column column) {
    if (!column.isText()) {
      return pack(column.numbers(), new byte[0]);
    }
    Map<String, Integer> distinct = new LinkedHashMap<>();
    double[] codes = new double[column.size()];
    Arrays.setAll(
        codes,
        row ->
            column.isMissing(row)
                ? Double.NaN
                : distinct.computeIfAbsent(column.text(row), text -> distinct.size()));
    ByteArrayOutputStream texts = new ByteArrayOutputStream();
    for (String text : distinct.keySet()) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      texts.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
      texts.writeBytes(bytes);
    }
    return pack(codes, texts.toByteArray());
  }

  private static byte[] pack(double[] values, byte[] rest) {
    int decimals = 0;
    double scale = 1;
    double largest = 0;
    for (int row = 0; row < values.length && decimals <= MOST_DECIMALS; row++) {
      long whole = (long) Math.rint(values[row] * scale);
      if (Double.isNaN(values[row])
          || Double.doubleToRawLongBits(whole / scale) == Double.doubleToRawLongBits(values[row])) {
        largest = Math.max(largest, Math.abs((double) whole));
      } else {
        // All earlier values are tried again, as rounding need not agree at the new scale.
        decimals++;
        scale *= 10;
        row = -1;
      }
    }
    int width =
        decimals > MOST_DECIMALS || largest > Integer.MAX_VALUE
            ? 8
            : largest > Short.MAX_VALUE ? 4 : largest > Byte.MAX_VALUE ? 2 : 1;
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.toIntExact(2 + (long) width * values.length + rest.length))
            .put((byte) width)
            .put((byte) decimals);
    long missing = -1L << (8 * width - 1);
    for (double value : values) {
      long whole = Double.isNaN(value) ? missing : (long) Math.rint(value * scale);
      switch (width) {
        case 1 -> bytes.put((byte) whole);
        case 2 -> bytes.putShort((short) whole);
        case 4 -> bytes.putInt((int) whole);
        default -> bytes.putDouble(value);
      }
    }
    return bytes.put(rest).array();
  }

  static Column unpack(String name, Column.Type type, int rows, ByteBuffer bytes) {
    int width = bytes.get();
    double scale = StrictMath.pow(10, bytes.get());
    long missing = -1L << (8 * width - 1);
    double[] values = new double[rows];
    for (int row = 0; row < rows; row++) {
      long whole =
          width == 1
              ? bytes.get()
              : width == 2 ? bytes.getShort() : width == 4 ? bytes.getInt() : bytes.getLong();
      values[row] =
          width == 8
              ? Double.longBitsToDouble(whole)
              : whole == missing ? Double.NaN : whole / scale;
    }
    if (type != Column.Type.TEXT) {
      return Column.of(name, type, values);
    }
    List<String> distinct = new ArrayList<>();
    while (bytes.hasRemaining()) {
      byte[] text = new byte[Math.min(bytes.getInt(), bytes.remaining())];
      bytes.get(text);
      distinct.add(new String(text, StandardCharsets.UTF_8));
    }
    @Nullable String[] texts = new String[rows];
    Arrays.setAll(texts, row -> Double.isNaN(values[row]) ? null : distinct.get((int) values[row]));
    return Column.ofTexts(name, texts);
  }
}
