package roy.data.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Writes what haven cannot: big-endian files, every numeric type at its limits, and Windows-1252
 * text.
 */
final class StataFiles {
  private final int release;
  private final ByteBuffer out;
  private final Charset charset;
  private final boolean tagged;
  private final int nameWidth;

  private StataFiles(int release, ByteOrder order) {
    this.release = release;
    this.out = ByteBuffer.allocate(1 << 14).order(order);
    this.charset = release >= 118 ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
    this.tagged = release >= 117;
    this.nameWidth = release >= 118 ? 129 : 33;
  }

  /**
   * The columns b, i, l, f, d and s, and from format 117 the long text t. Row 3 holds .z, and row 4
   * the plain missing value.
   */
  static byte[] write(int release, ByteOrder order) {
    return new StataFiles(release, order).write();
  }

  private byte[] write() {
    List<String> names = List.of("b", "i", "l", "f", "d", "s", "t").subList(0, tagged ? 7 : 6);
    boolean big = out.order() == ByteOrder.BIG_ENDIAN;
    long[] map = new long[14];
    if (tagged) {
      tag(
          "<stata_dta><header><release>"
              + release
              + "</release><byteorder>"
              + (big ? "MSF" : "LSF")
              + "</byteorder><K>");
      integer(names.size(), release == 119 ? 4 : 2)
          .tag("</K><N>")
          .integer(4, release == 117 ? 4 : 8)
          .tag("</N><label>");
      integer(0, release == 117 ? 1 : 2)
          .tag("</label><timestamp>")
          .integer(0, 1)
          .tag("</timestamp></header>");
    } else {
      integer(release, 1)
          .integer(big ? 1 : 2, 1)
          .integer(1, 1)
          .integer(0, 1)
          .integer(names.size(), 2)
          .integer(4, 4)
          .text("", 99);
    }
    section(map, 1, "map", () -> text("", tagged ? 14 * 8 : 0));
    int[] types =
        tagged
            ? new int[] {65530, 65529, 65528, 65527, 65526, 6, 32768}
            : new int[] {251, 252, 253, 254, 255, 6};
    section(
        map,
        2,
        "variable_types",
        () -> IntStream.of(types).forEach(type -> integer(type, tagged ? 2 : 1)));
    section(map, 3, "varnames", () -> names.forEach(name -> text(name, nameWidth)));
    section(map, 4, "sortlist", () -> text("", (names.size() + 1) * (release == 119 ? 4 : 2)));
    section(
        map,
        5,
        "formats",
        () ->
            names.forEach(
                name ->
                    text(
                        "st".contains(name) ? "%9s" : "%9.0g",
                        release == 113 ? 12 : release < 118 ? 49 : 57)));
    section(
        map,
        6,
        "value_label_names",
        () -> names.forEach(name -> text(name.equals("b") ? "ends" : "", nameWidth)));
    section(
        map,
        7,
        "variable_labels",
        () ->
            names.forEach(
                name -> text(name.equals("d") ? "Salaire en €" : "", release < 118 ? 81 : 321)));
    section(map, 8, "characteristics", () -> text("", tagged ? 0 : 5));
    section(map, 9, "data", this::rows);
    section(map, 10, "strls", this::longText);
    section(map, 11, "value_labels", this::valueLabels);
    map[12] = out.position();
    tag("</stata_dta>");
    map[13] = out.position();
    for (int k = 0; tagged && k < map.length; k++) {
      out.putLong((int) map[1] + "<map>".length() + 8 * k, map[k]);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private void rows() {
    long[][] numbers = {
      {-127, -32767, -2147483647, Float.floatToIntBits(-1.5f), Double.doubleToLongBits(0.1)},
      {100, 32740, 2147483620, 0x7effffff, 0x7fdfffffffffffffL},
      {127, 32767, 2147483647, 0x7f00d000, 0x7fe01a0000000000L},
      {101, 32741, 2147483621, 0x7f000000, 0x7fe0000000000000L}
    };
    for (int row = 0; row < 4; row++) {
      integer(numbers[row][0], 1)
          .integer(numbers[row][1], 2)
          .integer(numbers[row][2], 4)
          .integer(numbers[row][3], 4)
          .integer(numbers[row][4], 8);
      text(List.of("café", "filled", "", "x").get(row), 6);
      int variableBytes = release == 117 ? 4 : release == 118 ? 2 : 3;
      if (tagged) {
        integer(row % 2 == 0 ? 7 : 0, variableBytes)
            .integer(row % 2 == 0 ? 1 : 0, 8 - variableBytes);
      }
    }
  }

  private void longText() {
    if (tagged) {
      tag("GSO")
          .integer(7, 4)
          .integer(1, release == 117 ? 4 : 8)
          .integer(130, 1)
          .integer(7, 4)
          .text("shared", 7);
    }
  }

  private void valueLabels() {
    tag("<lbl>").integer(24 + 9, 4).text("ends", nameWidth + 3).integer(2, 4).integer(9, 4);
    integer(0, 4)
        .integer(4, 4)
        .integer(-127, 4)
        .integer(100, 4)
        .text("low", 4)
        .text("high", 5)
        .tag("</lbl>");
  }

  private void section(long[] map, int place, String name, Runnable body) {
    map[place] = out.position();
    tag("<" + name + ">");
    body.run();
    tag("</" + name + ">");
  }

  private StataFiles tag(String text) {
    return text(tagged ? text : "", tagged ? text.length() : 0);
  }

  private StataFiles text(String text, int width) {
    out.put(Arrays.copyOf(text.getBytes(charset), width));
    return this;
  }

  private StataFiles integer(long value, int bytes) {
    for (int k = 0; k < bytes; k++) {
      out.put((byte) (value >> (8 * (out.order() == ByteOrder.BIG_ENDIAN ? bytes - 1 - k : k))));
    }
    return this;
  }
}
