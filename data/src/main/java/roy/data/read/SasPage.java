package roy.data.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * A page of a .sas7bdat file: a list of subheaders, which describe the table or hold a row, and
 * rows.
 */
final class SasPage {
  /**
   * What the file's header says about all pages.
   *
   * @param word the size of an offset: 4 or 8 bytes
   * @param aligned whether rows after subheaders always start at a multiple of 8, as SAS itself has
   *     it
   */
  record Layout(ByteOrder order, int word, int size, long pages, int encoding, boolean aligned) {
    static Layout read(BinaryInput in) throws IOException {
      ByteBuffer header = ByteBuffer.wrap(in.bytes(288));
      header.order(header.get(37) == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      int word = header.get(32) == 0x33 ? 8 : 4;
      int shift = header.get(35) == 0x33 ? 4 : 0;
      int size = header.getInt(200 + shift);
      if (size < 512 || size > 1 << 26) {
        throw BinaryInput.damaged("an impossible page size");
      }
      byte[] release = new byte[8];
      header.get(212 + shift + word, release);
      in.skip(header.getInt(196 + shift) - 288L);
      long pages = word == 8 ? header.getLong(204 + shift) : header.getInt(204 + shift);
      return new Layout(
          header.order(),
          word,
          size,
          pages,
          header.get(70) & 0xFF,
          !new String(release, StandardCharsets.US_ASCII).matches("[89]\\.0000M0"));
    }
  }

  /** A stretch of the page, whose getters refuse to read outside it. */
  record Slice(ByteBuffer bytes, int word) {
    int length() {
      return bytes.limit();
    }

    Slice slice(long from, long length) {
      if (from < 0 || length < 0 || from > length() || length > length() - from) {
        throw BinaryInput.damaged("a reference outside its page");
      }
      return new Slice(bytes.slice((int) from, (int) length).order(bytes.order()), word);
    }

    int u8(int at) {
      return slice(at, 1).bytes.get(0) & 0xFF;
    }

    int u16(int at) {
      return slice(at, 2).bytes.getShort(0) & 0xFFFF;
    }

    int i32(int at) {
      return slice(at, 4).bytes.getInt(0);
    }

    long wordAt(int at) {
      return word == 4 ? i32(at) : slice(at, 8).bytes.getLong(0);
    }

    byte[] copy() {
      byte[] copy = new byte[length()];
      bytes.get(0, copy);
      return copy;
    }
  }

  /** A subheader; {@code mayBeRow} and {@code compressed} are flags of its pointer. */
  record Subheader(Slice content, boolean compressed, boolean mayBeRow) {
    /** The number that says what it describes. */
    int signature() {
      if (compressed || content.length() < content.word()) {
        return 0;
      }
      boolean second =
          content.word() == 8
              && content.bytes().order() == ByteOrder.BIG_ENDIAN
              && (content.i32(0) == 0 || content.i32(0) == -1);
      return content.i32(second ? 4 : 0);
    }
  }

  private static final int DATA = 0x100;
  private static final int MIXED = 0x200;

  /** A bit of a page's type: a map after its rows has a bit for each, set if that is deleted. */
  private static final int HAS_DELETED = 0x80;

  /** A bit of a pointer's flags: what it points to was cut off, deleted or moved. */
  private static final int DISUSED = 1;

  private static final int COMPRESSED = 4;

  private final Layout layout;
  private final Slice page;
  private final int type;

  SasPage(BinaryInput in, Layout layout) throws IOException {
    this.layout = layout;
    this.page =
        new Slice(ByteBuffer.wrap(in.bytes(layout.size())).order(layout.order()), layout.word());
    this.type = page.u16(4 * layout.word());
  }

  private int pointers() {
    boolean index = (type & 0x9000) != 0;
    return index || (type & 0xF00) == DATA ? 0 : page.u16(4 * layout.word() + 4);
  }

  private int pointer(int number) {
    return 4 * layout.word() + 8 + 3 * layout.word() * number;
  }

  List<Subheader> subheaders() {
    List<Subheader> subheaders = new ArrayList<>();
    int word = layout.word();
    for (int k = 0; k < pointers(); k++) {
      long length = page.wordAt(pointer(k) + word);
      int flag = page.u8(pointer(k) + 2 * word);
      if (length != 0 && (flag & DISUSED) == 0) {
        subheaders.add(
            new Subheader(
                page.slice(page.wordAt(pointer(k)), length),
                (flag & COMPRESSED) != 0,
                page.u8(pointer(k) + 2 * word + 1) == 1));
      }
    }
    return subheaders;
  }

  /**
   * Adds the plain rows that are not deleted, and gives the number of all. There are at most {@code
   * left}; a page with subheaders too has {@code onMixedPage}.
   */
  long addRows(long length, long onMixedPage, long left, List<Slice> rows) {
    long count =
        (type & 0x9000) != 0
            ? 0
            : (type & 0xF00) == DATA
                ? page.u16(4 * layout.word() + 2)
                : (type & 0xF00) == MIXED ? onMixedPage : 0;
    int start = pointer(pointers());
    if (count > 0
        && start % 8 == 4
        && (layout.aligned() || page.i32(start) == 0 || page.i32(start) == 0x20202020)) {
      start += 4;
    }
    long stored = page.u16(4 * layout.word() + 2) - (long) pointers();
    Slice deleted =
        count > 0 && (type & HAS_DELETED) != 0
            ? page.slice(start + stored * length + page.wordAt(3 * layout.word()), (stored + 7) / 8)
            : null;
    for (long k = 0; k < Math.min(count, left); k++) {
      Slice row = page.slice(start + k * length, length);
      if (deleted == null || (deleted.u8((int) (k / 8)) & (0x80 >> (k % 8))) == 0) {
        rows.add(row);
      }
    }
    return Math.max(0, Math.min(count, left));
  }
}
