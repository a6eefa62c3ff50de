package roy.data.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;

/**
 * Writes what haven cannot: SAS files of 32 bits, big-endian or compressed, with a short number.
 */
final class SasFiles {
  static final int TEXT_WIDTH = 120;

  /** What the column s holds in the compressed row. */
  static final String TEXT = "abcabcabc" + "@".repeat(20) + "x".repeat(30) + "  " + "y".repeat(5);

  private static final int PAGE = 4096;
  private static final int ROW = 4 + TEXT_WIDTH;

  private final int word;
  private final ByteOrder order;
  private final ByteBuffer page;
  private int subheaders;
  private int free = PAGE;

  private SasFiles(int word, ByteOrder order) {
    this.word = word;
    this.order = order;
    this.page = buffer(PAGE);
  }

  /**
   * Two rows of the columns n and s: 2 and {@link #TEXT} compressed, and then -0.5 and "plain" as
   * they are.
   */
  static byte[] write(int word, ByteOrder order, boolean ross) {
    return new SasFiles(word, order).write(ross);
  }

  private byte[] write(boolean ross) {
    ByteBuffer size = subheader(0xF7F7F7F7, word == 8 ? 808 : 480);
    word(word(size, 5 * word, ROW), 6 * word, 2);
    reference(size, size.limit() - 118, 12, 8);
    add(size, 0, 0);
    add(word(subheader(0xF6F6F6F6, 3 * word), word, 2), 0, 0);
    ByteBuffer texts = subheader(0xFFFFFFFD, 2 * word + 36).putShort(word, (short) 32);
    add(texts.put(word + 12, Fixtures.utf8((ross ? "SASYZCR2" : "SASYZCRL") + "n   s   ")), 0, 1);
    ByteBuffer names = subheader(0xFFFFFFFF, 2 * word + 28).putShort(word, (short) 24);
    add(reference(reference(names, word + 8, 20, 1), word + 16, 24, 1), 0, 1);
    ByteBuffer places =
        subheader(0xFFFFFFFC, 4 * word + 28).putShort(word, (short) (2 * word + 24));
    places.putInt(2 * word + 8, 4).put(2 * word + 14, (byte) 1);
    add(
        word(places, 2 * word + 16, 4)
            .putInt(3 * word + 16, TEXT_WIDTH)
            .put(3 * word + 22, (byte) 2),
        0,
        1);
    add(subheader(0xFFFFFBFE, 3 * word + 40), 0, 1);
    add(subheader(0xFFFFFBFE, 3 * word + 40), 0, 1);

    String two = order == ByteOrder.BIG_ENDIAN ? "40000000" : "00000040";
    String runs = "83" + two + "88616263616263616263" + "5003" + "400c78" + "e0" + "c279" + "6025";
    String rossRow =
        "01e6" + two + "616263" + "3000" + "3000" + "110040" + "1b0078" + "2020" + "0279"
            + "130220";
    add(ByteBuffer.wrap(HexFormat.of().parseHex(ross ? rossRow : runs)), 4, 1);
    add(
        buffer(ROW)
            .putInt(0, 0xBFE00000)
            .put(4, Fixtures.utf8("plain" + " ".repeat(TEXT_WIDTH - 5))),
        0,
        1);
    page.putShort(4 * word + 2, (short) subheaders).putShort(4 * word + 4, (short) subheaders);

    ByteBuffer file = buffer(1024 + PAGE);
    file.put(12, HexFormat.of().parseHex("c2ea8160b31411cfbd92080009c7318c181f1011"));
    file.put(32, (byte) (word == 8 ? 0x33 : 0x22))
        .put(35, (byte) 0x22)
        .put(37, (byte) (order == ByteOrder.BIG_ENDIAN ? 0 : 1))
        .put(70, (byte) 20);
    word(file.putInt(196, 1024).putInt(200, PAGE), 204, 1)
        .put(212 + word, Fixtures.utf8("9.0401M1"));
    byte[] bytes = new byte[file.limit()];
    file.put(1024, page, 0, PAGE).get(0, bytes);
    return bytes;
  }

  private ByteBuffer buffer(int length) {
    return ByteBuffer.allocate(length).order(order);
  }

  private ByteBuffer subheader(int signature, int length) {
    return signature >> 16 == -1
        ? word(buffer(length), 0, signature)
        : buffer(length).putInt(0, signature);
  }

  private ByteBuffer word(ByteBuffer buffer, int at, int value) {
    return word == 8 ? buffer.putLong(at, value) : buffer.putInt(at, value);
  }

  private static ByteBuffer reference(ByteBuffer buffer, int at, int offset, int length) {
    return buffer.putShort(at + 2, (short) offset).putShort(at + 4, (short) length);
  }

  private void add(ByteBuffer content, int compression, int type) {
    free -= content.limit();
    page.put(free, content, 0, content.limit());
    int pointer = 4 * word + 8 + 3 * word * subheaders++;
    word(word(page, pointer, free), pointer + word, content.limit())
        .put(pointer + 2 * word, (byte) compression)
        .put(pointer + 2 * word + 1, (byte) type);
  }
}
