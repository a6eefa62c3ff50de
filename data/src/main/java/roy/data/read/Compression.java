package roy.data.read;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;
import roy.data.DataException;

/** Expands gzip, bzip2, xz and zstd as they are read, up to a limit. */
final class Compression {
  /**
   * Above what the strongest setting of xz needs, and far below what a damaged header can ask for.
   */
  private static final int XZ_MEMORY_KIB = 1 << 17;

  private Compression() {}

  /** The expanded bytes, if the head shows that they are compressed. */
  static Optional<ByteSource> expand(ByteSource source, byte[] head, long most) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(16, head.length));
    if (start.startsWith("1f8b")) {
      return Optional.of(() -> limited(new GZIPInputStream(source.open(), 1 << 16), most));
    }
    if (start.matches("425a683[1-9](314159265359|177245385090).*")) {
      return Optional.of(
          () ->
              limited(
                  new BZip2CompressorInputStream(new BufferedInputStream(source.open()), true),
                  most));
    }
    if (start.startsWith("fd377a585a00")) {
      return Optional.of(
          () ->
              limited(
                  new XZInputStream(new BufferedInputStream(source.open()), XZ_MEMORY_KIB), most));
    }
    // A zstd file may start with a frame that is to be skipped.
    if (start.matches("(28b52ffd|5.2a4d18).*")) {
      return Optional.of(
          () -> limited(new ZstdInputStream(new BufferedInputStream(source.open())), most));
    }
    return Optional.empty();
  }

  static InputStream limited(InputStream in, long most) {
    return new FilterInputStream(in) {
      private long total;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        total += Math.max(0, count);
        if (total > most) {
          throw new DataException(
              "The file expands to more than %,d MB, which is the limit for its size. If it is genuine, unpack it first.",
              most >> 20);
        }
        return count;
      }
    };
  }
}
