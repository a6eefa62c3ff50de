package roy.data.read;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import roy.data.DataException;

/**
 * Reads a binary file from start to end. Memory grows only with the bytes that really arrive, so a
 * corrupt length ends in an {@link EOFException} and never in a huge allocation.
 */
final class BinaryInput implements AutoCloseable {
  static final String ADVICE =
      "If another program opens it, save it from there in another format. Otherwise get a fresh copy.";

  private final InputStream in;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);

  BinaryInput(InputStream in) {
    this.in = in;
  }

  void order(ByteOrder order) {
    buffer.order(order);
  }

  ByteOrder order() {
    return buffer.order();
  }

  int u8() throws IOException {
    return need(1).get() & 0xFF;
  }

  int u16() throws IOException {
    return need(2).getShort() & 0xFFFF;
  }

  int i32() throws IOException {
    return need(4).getInt();
  }

  long i64() throws IOException {
    return need(8).getLong();
  }

  double f64() throws IOException {
    return need(8).getDouble();
  }

  /** A 32-bit count, which cannot be negative. */
  int count() throws IOException {
    int count = i32();
    if (count < 0) {
      throw damaged("a negative length");
    }
    return count;
  }

  byte[] bytes(long length) throws IOException {
    if (length < 0 || length > Integer.MAX_VALUE - 8) {
      throw damaged("an impossible length");
    }
    byte[] bytes = new byte[(int) Math.min(length, buffer.capacity())];
    for (int have = 0; have < length; ) {
      if (have == bytes.length) {
        bytes = Arrays.copyOf(bytes, (int) Math.min(length, 2L * have));
      }
      int part = Math.min(need(1).remaining(), bytes.length - have);
      buffer.get(bytes, have, part);
      have += part;
    }
    return bytes;
  }

  void skip(long length) throws IOException {
    for (long left = length; left > 0; ) {
      int part = (int) Math.min(need(1).remaining(), left);
      buffer.position(buffer.position() + part);
      left -= part;
    }
  }

  /** Whether the text comes next. */
  boolean sees(String ascii) throws IOException {
    byte[] wanted = ascii.getBytes(StandardCharsets.US_ASCII);
    int at = fill(wanted.length) ? buffer.position() : -1;
    return at >= 0
        && Arrays.equals(buffer.array(), at, at + wanted.length, wanted, 0, wanted.length);
  }

  /** Consumes the text if it comes next. */
  boolean accept(String ascii) throws IOException {
    boolean found = sees(ascii);
    skip(found ? ascii.length() : 0);
    return found;
  }

  void expect(String ascii) throws IOException {
    need(ascii.length());
    if (!accept(ascii)) {
      throw damaged("something else where " + ascii + " should be");
    }
  }

  /** Reads to the end, where a checksum may be. */
  void drain() throws IOException {
    in.transferTo(OutputStream.nullOutputStream());
  }

  boolean atEnd() throws IOException {
    return !fill(1);
  }

  /** The bytes that are left, up to a number. */
  InputStream rest(long length) {
    return new InputStream() {
      private long left = length;

      @Override
      public int read() throws IOException {
        return left-- > 0 ? u8() : -1;
      }

      @Override
      public int read(byte[] bytes, int offset, int most) throws IOException {
        if (left <= 0) {
          return -1;
        }
        int count = (int) Math.min(Math.min(most, left), need(1).remaining());
        buffer.get(bytes, offset, count);
        left -= count;
        return count;
      }
    };
  }

  /**
   * Damage cannot be told from a variant of the format that Roy does not know, so neither is
   * claimed.
   */
  static DataException damaged(String found) {
    return new DataException("Roy cannot read the file: it has %s. %s", found, ADVICE);
  }

  private ByteBuffer need(int count) throws IOException {
    if (!fill(count)) {
      throw new EOFException();
    }
    return buffer;
  }

  private boolean fill(int count) throws IOException {
    if (buffer.remaining() < count) {
      buffer.compact();
      buffer
          .position(
              buffer.position()
                  + in.readNBytes(buffer.array(), buffer.position(), buffer.remaining()))
          .flip();
    }
    return buffer.remaining() >= count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
