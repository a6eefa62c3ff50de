package roy.provenance;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import roy.data.AtomicFiles;
import roy.data.Column;
import roy.data.Folders;
import roy.data.Permissions;
import roy.data.Table;
import roy.data.TableDigest;

/**
 * The store's large tables, a file for each, named by its hash. Loading them into DuckDB row by row
 * would take longer than most stages do. A file has its packed columns in turn, and then the place
 * at which each starts and the last ends, so that a few can be read alone.
 */
record LargeTables(Path store) {
  private static final long FEWEST_CELLS = 500_000;

  /** A packed column must fit in an array. */
  private static final int MOST_ROWS = 250_000_000;

  private Path folder() {
    return store.resolve("tables");
  }

  static boolean suits(Table table) {
    return (long) table.rows() * table.columns().size() >= FEWEST_CELLS
        && table.rows() <= MOST_ROWS;
  }

  boolean has(String hash) {
    return Files.exists(folder().resolve(hash));
  }

  void write(String hash, Table table) throws IOException {
    AtomicFiles.write(
        Permissions.createFolders(folder()).resolve(hash),
        file -> {
          ByteBuffer places = ByteBuffer.allocate(Long.BYTES * (table.columns().size() + 1));
          long written = 0;
          try (OutputStream out = Files.newOutputStream(file)) {
            for (Column column : table.columns()) {
              byte[] bytes = PackedColumn.pack(column);
              out.write(bytes);
              places.putLong(written);
              written += bytes.length;
            }
            out.write(places.putLong(written).array());
          }
        });
  }

  /** Empty if the file is not in its form. The caller checks the values against their hashes. */
  Optional<Table> read(TableDigest table, List<String> columns) throws IOException {
    try (RandomAccessFile file =
        new RandomAccessFile(folder().resolve(table.hash()).toFile(), "r")) {
      List<String> names = table.names().stream().map(Table::fold).toList();
      ByteBuffer places =
          bytes(file, file.length() - (long) Long.BYTES * (names.size() + 1), file.length());
      List<Column> read = new ArrayList<>();
      for (String name : columns) {
        int j = names.indexOf(Table.fold(name));
        read.add(
            PackedColumn.unpack(
                name,
                table.columns().get(j).type(),
                table.rows(),
                bytes(file, places.getLong(Long.BYTES * j), places.getLong(Long.BYTES * (j + 1)))));
      }
      return Optional.of(Table.of(read));
    } catch (RuntimeException damaged) {
      return Optional.empty();
    }
  }

  private static ByteBuffer bytes(RandomAccessFile file, long from, long to) throws IOException {
    Objects.checkFromToIndex(from, to, file.length());
    byte[] bytes = new byte[Math.toIntExact(to - from)];
    file.seek(from);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes);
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
