package roy.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;

/** Unix permissions. On other systems its methods do nothing. */
public final class Permissions {
  private static final String MODE = "unix:mode";
  private static final int GROUP = 0b000_111_000;
  private static final int GROUP_WRITES = 0b000_010_000;
  private static final int OTHERS = 0b000_000_111;
  private static final int OTHERS_WRITE = 0b000_000_010;
  private static final int READS = 0b100_100_100;

  private Permissions() {}

  private static OptionalInt mode(Path path) {
    try {
      return OptionalInt.of((Integer) Files.getAttribute(path, MODE));
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException none) {
      return OptionalInt.empty();
    }
  }

  /** Whether it has that mode now. Only its owner can change it. */
  private static boolean change(Path path, IntUnaryOperator how) {
    OptionalInt old = mode(path);
    try {
      if (old.isPresent() && how.applyAsInt(old.getAsInt()) != old.getAsInt()) {
        Files.setAttribute(path, MODE, how.applyAsInt(old.getAsInt()));
      }
      return true;
    } catch (IOException notOurs) {
      return false;
    }
  }

  /**
   * In a folder that a group may write, lets that group write a new file or folder too, whatever
   * the umask.
   */
  public static void inherit(Path path) {
    if ((mode(path.toAbsolutePath().resolveSibling("")).orElse(0) & (GROUP_WRITES | OTHERS_WRITE))
        == GROUP_WRITES) {
      change(path, own -> (own & GROUP & READS) == 0 ? own : own | GROUP_WRITES);
    }
  }

  /** Makes a folder and those above it, each of which inherits so. */
  public static Path createFolders(Path folder) throws IOException {
    Path whole = folder.toAbsolutePath();
    Path parent = whole.getParent();
    if (!Files.isDirectory(whole) && parent != null) {
      createFolders(parent);
      inherit(Files.createDirectories(whole));
    }
    return folder;
  }

  /**
   * Closes a folder to its group and to others, each if they cannot read one of these files.
   *
   * @param secret whether to close it to others in any case
   * @return false if that was needed and could not be done
   */
  public static boolean confine(Path folder, Collection<Path> files, boolean secret) {
    int common =
        files.stream().mapToInt(file -> mode(file).orElse(READS)).reduce(READS, (a, b) -> a & b);
    int closed =
        ((common & GROUP) == 0 ? GROUP : 0) | (secret || (common & OTHERS) == 0 ? OTHERS : 0);
    return change(folder, own -> own & ~closed);
  }
}
