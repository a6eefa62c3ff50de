package roy.provenance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import roy.data.AtomicFiles;
import roy.data.Permissions;

/**
 * The keys and the families of replicates in a store that came from a shared folder, and were not
 * computed here.
 */
public final class PulledKeys {
  private final Path file;
  private final Set<String> keys = new TreeSet<>();

  public PulledKeys(Store store) throws IOException {
    file = store.folder().resolve("pulled");
    if (Files.exists(file)) {
      keys.addAll(Files.readAllLines(file));
    }
  }

  public boolean has(String key) {
    return keys.contains(key);
  }

  /** To be called before the result is committed, so that a kill cannot leave it unmarked. */
  public void add(String key) throws IOException {
    if (keys.add(key)) {
      Files.writeString(file, key + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      Permissions.inherit(file);
    }
  }

  /** Reads the file again, as studies that run side by side each add to it. */
  public void remove(List<String> computed) throws IOException {
    if (keys.removeAll(Set.copyOf(computed))) {
      AtomicFiles.update(
          file,
          Files.readAllLines(file).stream()
              .filter(key -> !computed.contains(key))
              .map(key -> key + "\n")
              .collect(Collectors.joining()));
    }
  }
}
