package roy.pipelines.watch;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.pipelines.study.Study;

/**
 * The files of a study, and how they looked when they were last read. Asking for their dates works
 * on any file system, a network's too.
 */
public final class WatchedFiles {
  /** A file that is still being written keeps changing. */
  private static final long SETTLE_MILLIS = 25;

  private final Map<Path, String> seen = new HashMap<>();

  public WatchedFiles(Path study) {
    seen.put(study, stamp(study));
  }

  /** Adds those of a plan. The folders of a pattern are watched for new files. */
  public void add(Study study) {
    Stream.concat(
            study.files().values().stream()
                .flatMap(
                    file ->
                        Stream.of(
                            file.declared(),
                            file.found(),
                            file.set().stacked() ? file.set().base() : file.found(),
                            file.set().stacked()
                                ? file.found().toAbsolutePath().resolveSibling("")
                                : file.found())),
            study.attachments().values().stream().flatMap(List::stream))
        .forEach(path -> seen.computeIfAbsent(path, WatchedFiles::stamp));
  }

  /** Whether any has changed since the last call, and has then stood still for a moment. */
  public boolean changed() {
    if (!look()) {
      return false;
    }
    do {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(SETTLE_MILLIS));
    } while (look());
    return true;
  }

  private boolean look() {
    Map<Path, String> before = Map.copyOf(seen);
    seen.replaceAll((path, old) -> stamp(path));
    return !seen.equals(before);
  }

  /**
   * A folder's is the list of its files, since an editor's or Roy's own writing there changes its
   * date.
   */
  private static String stamp(Path path) {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      if (!file.isDirectory()) {
        return file.lastModifiedTime() + " " + file.size() + " " + file.fileKey();
      }
      try (Stream<Path> within = Files.list(path)) {
        return within
            .map(own -> String.valueOf(own.getFileName()))
            .filter(name -> !name.startsWith(".") && !name.endsWith("~"))
            .sorted()
            .collect(Collectors.joining("/"));
      }
    } catch (IOException | UncheckedIOException absent) {
      return "";
    }
  }
}
