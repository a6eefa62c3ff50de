package roy.data.read;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the texts of a binary file, in the encoding that the study or the file names, if either
 * does.
 */
final class TextDecoder {
  private final Optional<Charset> charset;
  private final Remarks remarks;

  TextDecoder(ReadOptions options, Optional<Charset> declared, Remarks remarks) {
    this.charset =
        options.encoding().isEmpty()
            ? declared
            : Optional.of(TextEncoding.named(options.encoding()));
    this.remarks = remarks;
  }

  static Optional<Charset> known(String name) {
    try {
      return Optional.of(Charset.forName(name));
    } catch (IllegalArgumentException unknown) {
      return Optional.empty();
    }
  }

  /** The text up to the first zero byte. */
  String terminated(byte[] bytes) {
    int length = 0;
    while (length < bytes.length && bytes[length] != 0) {
      length++;
    }
    return decode(Arrays.copyOf(bytes, length));
  }

  /** Likewise, without the spaces that fill it to its width. */
  String padded(byte[] bytes) {
    int length = 0;
    for (int k = 0; k < bytes.length && bytes[k] != 0; k++) {
      length = bytes[k] == ' ' ? length : k + 1;
    }
    return decode(Arrays.copyOf(bytes, length)).stripTrailing();
  }

  String decode(byte[] bytes) {
    Charset tried = charset.orElse(StandardCharsets.UTF_8);
    String text = new String(bytes, tried);
    if (text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(tried), bytes)) {
      return text;
    }
    // Programs cut a text at its width in bytes, even in the middle of a letter.
    if (charset.isPresent()
        && text.indexOf('\uFFFD') == text.length() - 1
        && (text.chars().filter(c -> c > 127).count() > 1
            || (bytes[bytes.length - 1] & 0xFC) == 0xC0)) {
      return text.substring(0, text.length() - 1);
    }
    remarks.warn(
        "Some text in the file is not valid "
            + tried.name()
            + ", and is read as Windows-1252. If it looks wrong, set encoding to the file's own.");
    return new String(bytes, TextEncoding.WINDOWS);
  }

  /** An empty text is a missing value, as it is in a CSV. */
  static @Nullable String cell(String text) {
    return text.isEmpty() ? null : text;
  }
}
