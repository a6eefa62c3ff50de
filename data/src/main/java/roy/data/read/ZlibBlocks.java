package roy.data.read;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The data of a .zsav file: zlib streams, one after another, between a header and an index. */
final class ZlibBlocks extends InputStream {
  private static final int HEADER_BYTES = 24;

  private final InputStream in;
  private final Inflater inflater = new Inflater();
  private final byte[] buffer = new byte[1 << 16];
  private int filled;

  private ZlibBlocks(InputStream in) {
    this.in = in;
  }

  /** From the end of the dictionary on. */
  static InputStream open(BinaryInput file) throws IOException {
    long start = file.i64();
    long length = file.i64() - start - HEADER_BYTES;
    file.skip(8);
    if (length < 0 || length > DataFiles.MOST_BYTES) {
      throw BinaryInput.damaged("an impossible length");
    }
    return Compression.limited(new ZlibBlocks(file.rest(length)), Limits.expanded(length));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    try {
      int count = 0;
      while (count == 0 && length > 0) {
        if (inflater.finished()) {
          int left = inflater.getRemaining();
          inflater.reset();
          inflater.setInput(buffer, filled - left, left);
        }
        count = inflater.inflate(bytes, offset, length);
        if (inflater.needsDictionary()) {
          throw new DataFormatException();
        }
        if (count == 0 && !inflater.finished() && inflater.needsInput()) {
          filled = Math.max(0, in.read(buffer, 0, buffer.length));
          if (filled == 0 && inflater.getBytesRead() > 0) {
            throw new EOFException();
          } else if (filled == 0) {
            return -1;
          }
          inflater.setInput(buffer, 0, filled);
        }
      }
      return count;
    } catch (DataFormatException e) {
      throw BinaryInput.damaged("a compressed block that does not expand");
    }
  }
}
