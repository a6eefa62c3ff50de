package roy.data;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A temporary file for bytes that need not stay in the heap. It has no name once it is open, and
 * its space is freed when nothing refers to it.
 */
public final class Spool {

  /** The temporary folder is at fault, and not the data. */
  public static final class Unusable extends UncheckedIOException {
    private static final long serialVersionUID = 1;

    private Unusable(IOException cause) {
      super(
          "A large table cannot be kept in the temporary folder ("
              + cause.getMessage()
              + "). Set TMPDIR to a folder with room.",
          cause);
    }
  }

  /**
   * A new file starts after so many bytes, so that one long-lived table holds back little space.
   */
  private static final long MOST_BYTES = 256L << 20;

  private static WeakReference<@Nullable Spool> current = new WeakReference<>(null);

  /** Not a channel, which an interrupt of one reader would close for all. */
  private final RandomAccessFile file;

  private long size;

  private Spool() throws IOException {
    File name = Files.createTempFile("roy", ".spool").toFile();
    file = new RandomAccessFile(name, "rw");
    if (!name.delete()) {
      name.deleteOnExit();
    }
  }

  /** Writes the bytes, and gives the way to read them back. */
  static synchronized Supplier<byte[]> keep(byte[] bytes) {
    try {
      Spool last = current.get();
      Spool spool = last == null || last.size > MOST_BYTES ? new Spool() : last;
      current = new WeakReference<>(spool);
      long start = spool.append(bytes);
      int length = bytes.length;
      return () -> spool.read(start, length);
    } catch (IOException e) {
      throw new Unusable(e);
    }
  }

  private synchronized long append(byte[] bytes) throws IOException {
    file.seek(size);
    file.write(bytes);
    size += bytes.length;
    return size - bytes.length;
  }

  private synchronized byte[] read(long start, int length) {
    byte[] bytes = new byte[length];
    try {
      file.seek(start);
      file.readFully(bytes);
    } catch (IOException e) {
      throw new Unusable(e);
    }
    return bytes;
  }
}
