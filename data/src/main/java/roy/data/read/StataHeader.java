package roy.data.read;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roy.data.DataException;

/**
 * What a Stata file says before its data, in the formats 102 to 115 (Stata 1 to 12) and 117 to 119.
 *
 * @param release the format's number
 */
record StataHeader(int release, long rows, List<Variable> variables, TextDecoder text) {
  /** The type codes of format 117. Those from 1 to 2045 are texts of that width. */
  static final int LONG_TEXT = 32768;

  static final int DOUBLE = 65526;
  static final int FLOAT = 65527;
  static final int LONG = 65528;
  static final int INT = 65529;
  static final int BYTE = 65530;

  /** A variable; {@code labelSet} names its value labels. */
  record Variable(String name, int type, String format, String labelSet, String label) {}

  static boolean recognises(byte[] head) {
    boolean old =
        head.length > 3
            && head[0] >= 102
            && head[0] <= 115
            && head[1] >= 0
            && head[1] <= 2
            && head[2] == 1;
    return old || new String(head, StandardCharsets.ISO_8859_1).startsWith("<stata_dta>");
  }

  boolean isTagged() {
    return release >= 117;
  }

  int nameWidth() {
    return release >= 118 ? 129 : release >= 110 ? 33 : 9;
  }

  static StataHeader read(BinaryInput in, ReadOptions options, Remarks remarks) throws IOException {
    boolean tagged = in.accept("<stata_dta><header><release>");
    String release =
        tagged ? new String(in.bytes(3), StandardCharsets.ISO_8859_1) : Integer.toString(in.u8());
    if (!release.matches(tagged ? "11[789]" : "10[2-58]|11[013-5]")) {
      throw new DataException(
          "This is a Stata file of format %s, and Roy reads 102 to 119. Write it again with saveold in Stata.",
          release.replaceAll("\\D", "?"));
    }
    int number = Integer.parseInt(release);
    TextDecoder text =
        new TextDecoder(
            options,
            number >= 118 ? Optional.of(StandardCharsets.UTF_8) : Optional.empty(),
            remarks);
    StataHeader bare = new StataHeader(number, 0, List.of(), text);
    return tagged ? bare.readTagged(in) : bare.readOld(in);
  }

  private StataHeader readOld(BinaryInput in) throws IOException {
    in.order(in.u8() == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    in.skip(2);
    int width = in.u16();
    long count = release == 102 ? in.u16() : in.count();
    int labelWidth = release >= 108 ? 81 : 32;
    in.skip(labelWidth + (release >= 105 ? 18L : 0L));
    int[] types = new int[width];
    for (int j = 0; j < width; j++) {
      types[j] = oldType(in.u8());
    }
    List<String> names = texts(in, width, nameWidth());
    in.skip(2L * (width + 1));
    List<Variable> found =
        variables(
            types,
            names,
            texts(in, width, release >= 114 ? 49 : release >= 105 ? 12 : 7),
            texts(in, width, nameWidth()),
            texts(in, width, labelWidth));
    for (boolean more = release >= 105; more; ) {
      more = in.u8() != 0;
      in.skip(release >= 110 ? in.count() : in.u16());
    }
    return new StataHeader(release, count, found, text);
  }

  /** Before format 111 a number's type is a letter, and a text's is 127 more than its width. */
  private int oldType(int code) {
    if (release >= 111) {
      return code > 250 ? BYTE - (code - 251) : code;
    }
    int letter = "bilfd".indexOf(code);
    return letter >= 0 ? BYTE - letter : code - 127;
  }

  private StataHeader readTagged(BinaryInput in) throws IOException {
    in.expect("</release><byteorder>");
    in.order(in.accept("MSF") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    in.expect(in.order() == ByteOrder.BIG_ENDIAN ? "</byteorder><K>" : "LSF</byteorder><K>");
    int width = Limits.columns(release == 119 ? in.i32() : in.u16());
    in.expect("</K><N>");
    long count = release == 117 ? Integer.toUnsignedLong(in.i32()) : in.i64();
    in.expect("</N><label>");
    in.skip(release == 117 ? in.u8() : in.u16());
    in.expect("</label><timestamp>");
    in.skip(in.u8());
    in.expect("</timestamp></header><map>");
    in.skip(14 * 8);
    in.expect("</map><variable_types>");
    int[] types = new int[width];
    for (int j = 0; j < width; j++) {
      types[j] = in.u16();
    }
    in.expect("</variable_types><varnames>");
    List<String> names = texts(in, width, nameWidth());
    in.expect("</varnames><sortlist>");
    in.skip((release == 119 ? 4L : 2L) * (width + 1));
    in.expect("</sortlist><formats>");
    List<String> formats = texts(in, width, release == 117 ? 49 : 57);
    in.expect("</formats><value_label_names>");
    List<String> labelSets = texts(in, width, nameWidth());
    in.expect("</value_label_names><variable_labels>");
    List<String> labels = texts(in, width, release == 117 ? 81 : 321);
    in.expect("</variable_labels><characteristics>");
    while (in.accept("<ch>")) {
      in.skip(in.count());
      in.expect("</ch>");
    }
    in.expect("</characteristics><data>");
    return new StataHeader(
        release, count, variables(types, names, formats, labelSets, labels), text);
  }

  private List<String> texts(BinaryInput in, int count, int width) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      texts.add(text.terminated(in.bytes(width)));
    }
    return texts;
  }

  private static List<Variable> variables(
      int[] types,
      List<String> names,
      List<String> formats,
      List<String> labelSets,
      List<String> labels) {
    if (types.length == 0) {
      throw new DataException("The file has no variables.");
    }
    if (IntStream.of(types)
        .anyMatch(
            type ->
                !((type >= 1 && type <= 2045)
                    || type == LONG_TEXT
                    || (type >= DOUBLE && type <= BYTE)))) {
      throw BinaryInput.damaged("a variable of no known type");
    }
    return IntStream.range(0, types.length)
        .mapToObj(
            j ->
                new Variable(
                    names.get(j), types[j], formats.get(j), labelSets.get(j), labels.get(j)))
        .toList();
  }
}
