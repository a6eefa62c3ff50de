package roy.pipelines.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import roy.data.AtomicFiles;
import roy.data.Folders;

/**
 * The launcher gives each process a temporary folder of its own, into which DuckDB and Beam unpack
 * their native libraries. A process holds a lock in its folder, so any later one can tell, and
 * delete, those of the dead.
 */
final class TemporaryFolder implements AutoCloseable {
  private static final String PREFIX = "roy-run.";
  private static final String LOCK = "lock";

  /** A folder without a lock may be that of a process which is just starting. */
  private static final Duration GRACE = Duration.ofMinutes(1);

  private final Path folder;
  private final FileChannel lock;

  private TemporaryFolder(Path folder) throws IOException {
    this.folder = folder;
    Path draft = AtomicFiles.draftOf(folder.resolve(LOCK));
    lock = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    lock.lock();
    Files.move(draft, folder.resolve(LOCK));
  }

  /** Empty if Roy was started without the launcher, or cannot use the folder. */
  static Optional<TemporaryFolder> claim() {
    Path folder = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    try {
      if (String.valueOf(folder.getFileName()).startsWith(PREFIX)) {
        TemporaryFolder own = new TemporaryFolder(folder);
        try (DirectoryStream<Path> others =
            Files.newDirectoryStream(folder.getParent(), PREFIX + "*")) {
          others.forEach(own::deleteIfAbandoned);
        }
        return Optional.of(own);
      }
      return Optional.empty();
    } catch (IOException unusable) {
      return Optional.empty();
    }
  }

  private void deleteIfAbandoned(Path other) {
    try {
      if (!other.equals(folder)
          && Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(other).equals(Files.getOwner(folder))
          && isAbandoned(other)) {
        Folders.delete(other);
      }
    } catch (IOException | UncheckedIOException anotherRunWasFirst) {
      // Whatever is left is tried again by the next run.
    }
  }

  private static boolean isAbandoned(Path other) throws IOException {
    if (!Files.exists(other.resolve(LOCK))) {
      return Files.getLastModifiedTime(other).toInstant().isBefore(Instant.now().minus(GRACE));
    }
    try (FileChannel channel = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
      return channel.tryLock() != null;
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
      Folders.delete(folder);
    } catch (IOException | UncheckedIOException stillInUse) {
      // Windows keeps a library that is loaded. The next run deletes it.
    }
  }
}
