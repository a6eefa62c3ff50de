package roy.provenance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import roy.data.AtomicFiles;

/**
 * Which study file each history in a store belongs to. A history has the name of its file, and a
 * second file of that name gets its path as well. Paths are relative to the store, so that a
 * project can move.
 */
public final class StudyNames {
  static final String FILE = "studies";

  private final Path store;
  private final Map<String, String> paths = new TreeMap<>();

  public StudyNames(Path store) throws IOException {
    this.store = Files.exists(store) ? store.toRealPath() : store.toAbsolutePath().normalize();
    if (Files.isRegularFile(store.resolve(FILE))) {
      for (String line : Files.readAllLines(store.resolve(FILE))) {
        paths.put(line.replaceFirst("\t.*", ""), line.replaceFirst(".*\t", ""));
      }
    }
  }

  /** The history of a study. One whose file has gone passes to the next of its name. */
  public String of(String name, Path file) throws IOException {
    String own = pathOf(file);
    String owner = paths.getOrDefault(name, own);
    String apart = name + " (" + own + ")";
    return !paths.containsKey(apart) && (owner.equals(own) || !Files.exists(store.resolve(owner)))
        ? name
        : apart;
  }

  /** The same, and remembers it. The caller must hold the store. */
  public String claim(String name, Path file) throws IOException {
    String history = of(name, file);
    if (!pathOf(file).equals(paths.put(history, pathOf(file)))) {
      AtomicFiles.update(
          store.resolve(FILE),
          paths.entrySet().stream()
              .map(entry -> entry.getKey() + "\t" + entry.getValue() + "\n")
              .collect(Collectors.joining()));
    }
    return history;
  }

  public List<Path> files() {
    return paths.values().stream().map(store::resolve).toList();
  }

  private String pathOf(Path file) throws IOException {
    Path real =
        file.toAbsolutePath()
            .resolveSibling("")
            .toRealPath()
            .resolve(String.valueOf(file.getFileName()));
    return (real.getRoot().equals(store.getRoot()) ? store.relativize(real) : real)
        .toString()
        .replaceAll("[\t\r\n]", " ");
  }
}
