package roy.data.read;

import java.util.Arrays;

/**
 * Expands a row that SAS has compressed, with COMPRESS=CHAR (run lengths) or COMPRESS=BINARY
 * (Ross's method).
 */
final class SasCompression {
  private final byte[] in;
  private final byte[] out;
  private int read;
  private int written;

  private SasCompression(byte[] in, int length) {
    this.in = in;
    this.out = new byte[length];
  }

  static byte[] expand(byte[] compressed, int length, boolean ross) {
    SasCompression row = new SasCompression(compressed, length);
    while (row.read < compressed.length) {
      if (ross) {
        row.rossGroup();
      } else {
        row.runLengthCommand();
      }
    }
    check(row.written == length);
    return row.out;
  }

  private void runLengthCommand() {
    int control = next();
    int command = control >> 4;
    int n = control & 15;
    switch (command) {
      case 0, 1 -> copy(64 + 4096 * command + 256 * n + next());
      case 2 -> copy(96 + n);
      case 4 -> repeat(18 + 256 * n + next(), next());
      case 5, 6, 7 -> repeat(17 + 256 * n + next(), "@ \0".charAt(command - 5));
      case 8, 9, 10, 11 -> copy(1 + 16 * (command - 8) + n);
      case 12 -> repeat(3 + n, next());
      case 13, 14, 15 -> repeat(2 + n, "@ \0".charAt(command - 13));
      default -> check(false);
    }
  }

  /**
   * Sixteen bits say which of the next items are plain bytes, and which are runs or earlier
   * patterns.
   */
  private void rossGroup() {
    int flags = next() << 8 | next();
    for (int bit = 15; bit >= 0 && read < in.length; bit--) {
      if ((flags >> bit & 1) == 0) {
        copy(1);
        continue;
      }
      int control = next();
      int command = control >> 4;
      int n = control & 15;
      switch (command) {
        case 0 -> repeat(3 + n, next());
        case 1 -> repeat(19 + n + 16 * next(), next());
        default -> recall(3 + n + 16 * next(), command == 2 ? 16 + next() : command);
      }
    }
  }

  private int next() {
    check(read < in.length);
    return in[read++] & 0xFF;
  }

  private void copy(int count) {
    check(read + count <= in.length && written + count <= out.length);
    System.arraycopy(in, read, out, written, count);
    read += count;
    written += count;
  }

  private void repeat(int count, int value) {
    check(written + count <= out.length);
    Arrays.fill(out, written, written + count, (byte) value);
    written += count;
  }

  private void recall(int distance, int count) {
    check(distance <= written && written + count <= out.length);
    for (int k = 0; k < count; k++, written++) {
      out[written] = out[written - distance];
    }
  }

  private static void check(boolean sound) {
    if (!sound) {
      throw BinaryInput.damaged("a compressed row that does not expand to its length");
    }
  }
}
