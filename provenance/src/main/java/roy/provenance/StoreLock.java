package roy.provenance;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import roy.data.Permissions;
import roy.data.Sha256;

/**
 * One process's hold on a store. It is the operating system's lock, so it ends with its process.
 */
final class StoreLock implements AutoCloseable {
  /** Closing a second channel to a locked file would release this process's lock on it. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private StoreLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** {@code folder} is a real path. Throws if the store is in use. */
  static StoreLock take(Path folder) throws IOException {
    if (HELD.add(folder)) {
      FileChannel channel = null;
      boolean taken = false;
      try {
        channel =
            FileChannel.open(
                folder.resolve("lock"),
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE);
        Permissions.inherit(folder.resolve("lock"));
        taken = tryLock(channel, folder);
        if (taken) {
          return new StoreLock(folder, channel);
        }
      } finally {
        if (!taken) {
          release(folder, channel);
        }
      }
    }
    throw new StoreException(
        StoreException.Problem.IN_USE,
        "The store "
            + folder
            + " is in use by another run. Wait for it to end, or give this run its own with --store.",
        null);
  }

  private static boolean tryLock(FileChannel channel, Path folder) {
    try {
      return channel.tryLock() != null;
    } catch (IOException e) {
      throw StoreException.withoutLocks(folder, e);
    }
  }

  /** From the folder's path, and a random number that the lock's file keeps. */
  String identity() throws IOException {
    ByteBuffer name = ByteBuffer.allocate(Long.BYTES);
    if (channel.read(name, 0) < Long.BYTES) {
      channel.write(name.clear().putLong(UUID.randomUUID().getLeastSignificantBits()).flip(), 0);
    }
    return new Sha256().add(name.getLong(0)).add(folder.toString()).hex().substring(0, 16);
  }

  @Override
  public void close() throws IOException {
    release(folder, channel);
  }

  private static void release(Path folder, @Nullable FileChannel channel) throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      HELD.remove(folder);
    }
  }
}
