package roy.data;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;

/**
 * Replaces files so that a reader, or a crash, sees the old content or the new and never a part.
 */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** The name under which a file is written before it is moved into place. */
  public static Path draftOf(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".part");
  }

  /** Fills a file, over anything that a killed run left there. */
  @FunctionalInterface
  public interface Writing {
    void to(Path draft) throws IOException;
  }

  public static void write(Path file, byte[] content) throws IOException {
    write(file, draft -> Files.write(draft, content));
  }

  public static void write(Path file, Writing writing) throws IOException {
    Permissions.createFolders(file.toAbsolutePath().resolveSibling(""));
    Path draft = draftOf(file);
    try {
      writing.to(draft);
      Permissions.inherit(draft);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Writes the text as UTF-8, unless the file holds exactly that already. */
  public static void update(Path file, String text) throws IOException {
    byte[] content = text.getBytes(StandardCharsets.UTF_8);
    if (!Files.isRegularFile(file) || !Arrays.equals(Files.readAllBytes(file), content)) {
      write(file, content);
    }
  }
}
