package roy.data;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A SHA-256 over a sequence of values. Texts carry their length, so no two sequences coincide. */
public final class Sha256 {
  private final MessageDigest digest;

  public Sha256() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  /** The plain hash of the bytes, as sha256sum gives it. */
  public static String of(byte[] bytes) {
    Sha256 hash = new Sha256();
    hash.digest.update(bytes);
    return hash.hex();
  }

  /** The plain hash of the file, as sha256sum gives it. */
  public static String of(Path file) throws IOException {
    Sha256 hash = new Sha256();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        hash.digest.update(buffer, 0, count);
      }
    }
    return hash.hex();
  }

  public Sha256 add(long value) {
    digest.update(ByteBuffer.allocate(Long.BYTES).putLong(value).array());
    return this;
  }

  public Sha256 add(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    add(bytes.length);
    digest.update(bytes);
    return this;
  }

  /** Adds doubles, with every NaN as the same bits. */
  public Sha256 add(double[] values) {
    long[] bits = new long[Math.min(values.length, 1024)];
    ByteBuffer buffer = ByteBuffer.allocate(Long.BYTES * bits.length);
    for (int from = 0; from < values.length; from += bits.length) {
      int count = Math.min(bits.length, values.length - from);
      for (int k = 0; k < count; k++) {
        bits[k] = Double.doubleToLongBits(values[from + k]);
      }
      buffer.asLongBuffer().put(bits, 0, count);
      digest.update(buffer.array(), 0, Long.BYTES * count);
    }
    return this;
  }

  public String hex() {
    return HexFormat.of().formatHex(digest.digest());
  }

  /** The first 64 bits. */
  public long asLong() {
    return ByteBuffer.wrap(digest.digest()).getLong();
  }
}
