package roy.data;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a column in few bytes, from which they come back with the same bits. The first byte
 * is a width, and the second a number of decimals. Numbers that are whole at so many decimals take
 * 1, 2 or 4 bytes each, with the lowest value for a missing one. Others take 4 in single precision,
 * and else 8. A text is its number in a list of the distinct ones, which follows. The low byte
 * comes first.
 */
final class RunCodec {

  private static final double[] SCALES = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};

  /** In place of the decimals. */
  private static final int FLOATING = -1;

  private static final int MISSING = Integer.MIN_VALUE;

  private RunCodec() {}

  static byte[] pack(@Nullable String[] texts, int from, int to) {
    Map<String, Integer> distinct = new LinkedHashMap<>();
    double[] codes = new double[to - from];
    for (int row = from; row < to; row++) {
      codes[row - from] =
          texts[row] == null
              ? Double.NaN
              : distinct.computeIfAbsent(texts[row], text -> distinct.size());
    }
    List<byte[]> encoded =
        distinct.keySet().stream().map(text -> text.getBytes(StandardCharsets.UTF_8)).toList();
    byte[] numbers = pack(codes, 0, codes.length);
    byte[] packed =
        Arrays.copyOf(
            numbers,
            Math.toIntExact(
                numbers.length + encoded.stream().mapToLong(text -> text.length + 4L).sum()));
    ByteBuffer bytes = from(packed, numbers.length);
    encoded.forEach(text -> bytes.putInt(text.length).put(text));
    return packed;
  }

  /** Zero loses its sign, as in any column. */
  static byte[] pack(double[] values, int from, int to) {
    int[] wholes = new int[to - from];
    for (int decimals = 0; decimals < SCALES.length; decimals++) {
      int largest = scale(values, from, SCALES[decimals], wholes);
      if (largest >= 0) {
        return packWhole(
            wholes, largest > Short.MAX_VALUE ? 4 : largest > Byte.MAX_VALUE ? 2 : 1, decimals);
      }
    }
    float[] singles = new float[wholes.length];
    for (int k = 0; k < singles.length; k++) {
      singles[k] = (float) values[from + k];
      if (singles[k] != values[from + k] && !Float.isNaN(singles[k])) {
        byte[] packed = start(Double.BYTES, FLOATING, singles.length);
        from(packed, 2).asDoubleBuffer().put(values, from, singles.length);
        return packed;
      }
    }
    byte[] packed = start(Float.BYTES, FLOATING, singles.length);
    from(packed, 2).asFloatBuffer().put(singles);
    return packed;
  }

  /** Gives the largest size, or -1 if some value is not whole at this scale. */
  private static int scale(double[] values, int from, double scale, int[] wholes) {
    int largest = 0;
    for (int k = 0; k < wholes.length; k++) {
      double value = values[from + k];
      int whole = (int) Math.rint(value * scale);
      if (whole / scale == value && whole != MISSING) {
        wholes[k] = whole;
        largest |= Math.abs(whole);
      } else if (Double.isNaN(value)) {
        wholes[k] = MISSING;
      } else {
        return -1;
      }
    }
    return largest;
  }

  private static byte[] packWhole(int[] wholes, int width, int decimals) {
    byte[] packed = start(width, decimals, wholes.length);

    if (width == 4) {
      from(packed, 2).asIntBuffer().put(wholes);
    } else if (width == 2) {
      short[] shorts = new short[wholes.length];
      for (int k = 0; k < wholes.length; k++) {
        shorts[k] = wholes[k] == MISSING ? Short.MIN_VALUE : (short) wholes[k];
      }
      from(packed, 2).asShortBuffer().put(shorts);
    } else {
      for (int k = 0; k < wholes.length; k++) {
        packed[2 + k] = wholes[k] == MISSING ? Byte.MIN_VALUE : (byte) wholes[k];
      }
    }
    return packed;
  }

  private static byte[] start(int width, int decimals, int rows) {
    byte[] packed = new byte[2 + width * rows];
    packed[0] = (byte) width;
    packed[1] = (byte) decimals;
    return packed;
  }

  private static ByteBuffer from(byte[] packed, int start) {
    return ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN).position(start);
  }

  static void unpack(byte[] packed, int rows, double[] values, int at) {
    int width = packed[0];
    if (width == Double.BYTES) {
      from(packed, 2).asDoubleBuffer().get(values, at, rows);
      for (int k = at; k < at + rows; k++) {
        values[k] += 0.0;
      }
    } else if (packed[1] == FLOATING) {
      float[] singles = new float[rows];
      from(packed, 2).asFloatBuffer().get(singles);
      for (int k = 0; k < rows; k++) {
        values[at + k] = singles[k] + 0.0;
      }
    } else {
      int[] wholes = wholes(packed, rows);
      double scale = SCALES[packed[1]];
      for (int k = 0; k < rows; k++) {
        values[at + k] =
            wholes[k] == MISSING ? Double.NaN : scale == 1 ? wholes[k] : wholes[k] / scale;
      }
    }
  }

  private static int[] wholes(byte[] packed, int rows) {
    int[] wholes = new int[rows];
    if (packed[0] == 4) {
      from(packed, 2).asIntBuffer().get(wholes);
    } else if (packed[0] == 2) {
      short[] shorts = new short[rows];
      from(packed, 2).asShortBuffer().get(shorts);
      for (int k = 0; k < rows; k++) {
        wholes[k] = shorts[k] == Short.MIN_VALUE ? MISSING : shorts[k];
      }
    } else {
      for (int k = 0; k < rows; k++) {
        wholes[k] = packed[2 + k] == Byte.MIN_VALUE ? MISSING : packed[2 + k];
      }
    }
    return wholes;
  }

  static void unpack(byte[] packed, int rows, @Nullable String[] texts, int at) {
    List<String> distinct = new ArrayList<>();
    for (ByteBuffer bytes = from(packed, 2 + packed[0] * rows); bytes.hasRemaining(); ) {
      int length = bytes.getInt();
      distinct.add(new String(packed, bytes.position(), length, StandardCharsets.UTF_8));
      bytes.position(bytes.position() + length);
    }
    int[] codes = wholes(packed, rows);
    for (int k = 0; k < rows; k++) {
      texts[at + k] = codes[k] == MISSING ? null : distinct.get(codes[k]);
    }
  }
}
