package roy.stages.clean;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import roy.data.Canonical;
import roy.data.Sha256;
import roy.data.read.TextEncoding;

/**
 * A file that is put beside a script. Text is kept as UTF-8 with line feeds, so that an editor's
 * habits make nothing stale.
 */
public final class ScriptFile implements Canonical, Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;

  private ScriptFile(byte[] bytes) {
    this.bytes = bytes;
  }

  static ScriptFile of(String text) {
    return new ScriptFile(text.getBytes(StandardCharsets.UTF_8));
  }

  static ScriptFile read(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    String latin = new String(bytes, StandardCharsets.ISO_8859_1);
    boolean binary =
        !latin.matches("(?s)(\\xFF\\xFE|\\xFE\\xFF).*")
            && (latin.startsWith("%PDF") || latin.chars().anyMatch(c -> c < '\t'));
    return binary ? new ScriptFile(bytes) : of(TextEncoding.readText(file));
  }

  void writeTo(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, bytes);
  }

  @Override
  public String canonical() {
    return Sha256.of(bytes);
  }
}
