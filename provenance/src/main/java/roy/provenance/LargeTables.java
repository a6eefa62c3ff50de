package roy.provenance;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import roy.data.AtomicFiles;
import roy.data.Folders;
import roy.data.PackedTable;
import roy.data.Permissions;
import roy.data.Table;
import roy.data.TableDigest;

/**
 * The store's large tables, a file for each, named by its hash. Loading them into DuckDB row by row
 * would take longer than most stages do.
 */
record LargeTables(Path store) {

  private Path folder() {
    return store.resolve("tables");
  }

  boolean has(String hash) {
    return Files.exists(folder().resolve(hash));
  }

  void write(String hash, Table table) throws IOException {
    AtomicFiles.write(
        Permissions.createFolders(folder()).resolve(hash), file -> PackedTable.write(table, file));
  }

  /** Empty if the file is damaged. */
  Optional<Table> read(TableDigest table, List<String> columns) throws IOException {
    return PackedTable.read(folder().resolve(table.hash()), table, columns);
  }

  /** Removes the files of all other tables, and any that a killed run left half written. */
  void keepOnly(Predicate<String> hashes) throws IOException {
    for (Path file : files()) {
      if (!hashes.test(String.valueOf(file.getFileName()))) {
        Files.deleteIfExists(file);
      }
    }
  }

  long bytes() {
    return Stream.of(Objects.requireNonNullElse(folder().toFile().listFiles(), new File[0]))
        .mapToLong(File::length)
        .sum();
  }

  private List<Path> files() throws IOException {
    return Files.isDirectory(folder()) ? Folders.files(folder()) : List.of();
  }
}
