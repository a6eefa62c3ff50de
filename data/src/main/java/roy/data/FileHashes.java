package roy.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The hashes of data files. One is read again only if the file system shows that it may have
 * changed.
 */
public final class FileHashes {

  /** A file that changed more recently could change again within the same tick of its clock. */
  private static final Duration SETTLED = Duration.ofSeconds(2);

  /**
   * What the file system said of a file that had this hash. Unlike the time of modification, ctime
   * cannot be set back.
   */
  private record Known(Map<String, Object> state, String hash) {}

  private static final Map<Path, Known> KNOWN = new ConcurrentHashMap<>();

  private FileHashes() {}

  public static String of(Path file) throws IOException {
    if (!file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      return Sha256.of(file);
    }
    Instant now = Instant.now();
    Map<String, Object> state =
        Files.readAttributes(file, "unix:dev,ino,size,ctime,lastModifiedTime");
    Known known = KNOWN.get(file.toAbsolutePath());
    if (known != null && known.state().equals(state)) {
      return known.hash();
    }
    String hash = Sha256.of(file);
    if (state.get("ctime") instanceof FileTime changed
        && changed.toInstant().isBefore(now.minus(SETTLED))) {
      KNOWN.put(file.toAbsolutePath(), new Known(state, hash));
    }
    return hash;
  }
}
