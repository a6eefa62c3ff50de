package roy.data.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import roy.data.DataException;

/**
 * Tells how a text was encoded: by its byte-order mark, its zero bytes, or its being valid UTF-8.
 */
public final class TextEncoding {
  static final Charset WINDOWS = Charset.forName("windows-1252");

  private TextEncoding() {}

  /** The text of a small file, such as a study or its SQL, with every line end as a line feed. */
  public static String readText(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    if (marked(bytes).orElse(StandardCharsets.UTF_8).equals(StandardCharsets.UTF_8)
        && !Arrays.equals(
            new String(bytes, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8), bytes)) {
      refuseMixture(bytes);
    }
    return decodeText(bytes);
  }

  static String decodeText(byte[] bytes) {
    String text = marked(bytes).map(c -> new String(bytes, c)).orElseGet(() -> lenient(bytes));
    return (text.startsWith("\uFEFF") ? text.substring(1) : text)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  /** UTF-8 if the bytes are valid as that, and Windows-1252 otherwise. */
  static String lenient(byte[] bytes) {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, WINDOWS);
    }
  }

  /** The encoding that the first bytes show beyond doubt. */
  static Optional<Charset> marked(byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (start.startsWith("efbbbf")) {
      return Optional.of(StandardCharsets.UTF_8);
    }
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Optional.of(Charset.forName("UTF-32"));
    }
    int pairs = Math.min(head.length, 400) / 2;
    int[] zeros = new int[2];
    for (int i = 0; i < 2 * pairs; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (start.startsWith("fffe") || (2 * zeros[1] > pairs && 10 * zeros[0] < pairs)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    if (start.startsWith("feff") || (2 * zeros[0] > pairs && 10 * zeros[1] < pairs)) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return Optional.empty();
  }

  static Charset named(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new DataException(
          e,
          "\"%s\" is not a known encoding. Try \"utf-8\", \"utf-16\" or \"windows-1252\".",
          name);
    }
  }

  /** Read as Windows-1252, a UTF-8 file with a stray byte would have all its accents garbled. */
  static void refuseMixture(byte[] head) {
    String text = new String(head, StandardCharsets.UTF_8);
    int stray = text.indexOf('\uFFFD');
    long invalid = text.chars().filter(c -> c == '\uFFFD').count();
    long valid = text.chars().filter(c -> c > 127).count() - invalid;
    if (valid > 0 && valid >= invalid) {
      throw new DataException(
          "The file is UTF-8, but %s has bytes that are not. Correct them, and save it again.",
          stray < 0 ? "a later line" : "line " + text.substring(0, stray + 1).lines().count());
    }
  }
}
