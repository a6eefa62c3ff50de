package roy.provenance;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import roy.data.AtomicFiles;
import roy.data.Permissions;
import roy.data.Sha256;
import roy.data.Table;
import roy.data.TableCodec;
import roy.data.TableDigest;

/**
 * Results that a team shares. Every file is named by the hash of its content and never changes, and
 * appears whole by a rename, so any number of writers need no lock. A result is listed only after
 * its tables are there.
 *
 * <pre>
 * roy-1/tables/HASH                      a table, compressed
 * roy-1/results/KEY/HASH                 a line for each table of a stage: its hash and its name
 * roy-1/replicates/FAMILY/FROM-TO.HASH   the same for a block of replicates
 * </pre>
 */
public final class SharedFolder {
  private static final Pattern BLOCK = Pattern.compile("(\\d{1,9})-(\\d{1,9})\\.[0-9a-f]{64}");

  private final Path root;
  private final Consumer<String> warnings;

  public SharedFolder(Path folder, Consumer<String> warnings) {
    this.root = folder.resolve("roy-1");
    this.warnings = warnings;
  }

  /** Whether it was not there yet. */
  public boolean put(String key, StoredResult result, Store store) throws IOException {
    return put(root.resolve("results").resolve(key), "", result, store);
  }

  public boolean put(Block block, StoredResult result, Store store) throws IOException {
    return put(
        root.resolve("replicates").resolve(block.family()),
        block.from() + "-" + block.to() + ".",
        result,
        store);
  }

  private boolean put(Path folder, String prefix, StoredResult result, Store store)
      throws IOException {
    StringBuilder list = new StringBuilder();
    for (Map.Entry<String, TableDigest> table : result.tables().entrySet()) {
      list.append(table.getValue().hash()).append(' ').append(table.getKey()).append('\n');
      create(
          tableFile(table.getValue().hash()),
          draft -> {
            try (DataOutputStream out =
                new DataOutputStream(
                    new BufferedOutputStream(
                        new GZIPOutputStream(Files.newOutputStream(draft), 1 << 16)))) {
              TableCodec.write(store.read(table.getValue()), out);
            }
          });
    }
    byte[] bytes = list.toString().getBytes(StandardCharsets.UTF_8);
    return create(folder.resolve(prefix + Sha256.of(bytes)), draft -> Files.write(draft, bytes));
  }

  private Path tableFile(String hash) {
    return root.resolve("tables").resolve(hash);
  }

  private static boolean create(Path file, AtomicFiles.Writing writing) throws IOException {
    if (Files.exists(file)) {
      return false;
    }
    Path draft =
        Permissions.createFolders(file.resolveSibling(""))
            .resolve("." + UUID.randomUUID() + ".part");
    try {
      writing.to(draft);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** The tables of a key, if they are there and match their hashes. */
  public Optional<Map<String, Table>> get(String key) throws IOException {
    List<Path> lists = files(root.resolve("results").resolve(key));
    if (lists.size() > 1) {
      warnings.accept(
          "The shared folder has different results under one key ("
              + key.substring(0, 12)
              + "), as a script's may be. The first is taken.");
    }
    for (Path list : lists) {
      Optional<Map<String, Table>> tables = read(list);
      if (tables.isPresent()) {
        return tables;
      }
    }
    return Optional.empty();
  }

  /** Commits the blocks of a family that the store lacks, up to a number of replicates. */
  public void pullBlocks(String family, int replicates, Store store, PulledKeys pulled)
      throws IOException {
    for (Path list : files(root.resolve("replicates").resolve(family))) {
      Matcher name = BLOCK.matcher(String.valueOf(list.getFileName()));
      Block block =
          name.matches()
              ? new Block(family, Integer.parseInt(name.group(1)), Integer.parseInt(name.group(2)))
              : null;
      if (block != null
          && block.from() <= replicates
          && store.catalog().find(block.key()).isEmpty()) {
        Optional<Map<String, Table>> tables = read(list);
        if (tables.isPresent()) {
          pulled.add(family);
          store.commit(block, tables.get());
        }
      }
    }
  }

  private static List<Path> files(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(
              file -> String.valueOf(file.getFileName()).matches("[0-9a-f][-.0-9a-f]{63,}"))
          .sorted()
          .toList();
    }
  }

  private Optional<Map<String, Table>> read(Path list) {
    Path reading = list;
    try {
      if (!list.toString().endsWith(Sha256.of(list))) {
        throw new IOException();
      }
      Map<String, Table> tables = new TreeMap<>();
      for (String line : Files.readAllLines(list)) {
        if (!line.matches("[0-9a-f]{64} .+")) {
          throw new IOException();
        }
        reading = tableFile(line.substring(0, 64));
        tables.put(line.substring(65), table(reading));
      }
      return Optional.of(tables);
    } catch (IOException | RuntimeException e) {
      warnings.accept(
          "The shared file "
              + reading
              + " cannot be read or does not match its hash, so its result is not used. Delete it, and push again.");
      return Optional.empty();
    }
  }

  private static Table table(Path file) throws IOException {
    // The checksum comes first, since a spoilt length could ask for any amount of memory.
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file), 1 << 16)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new GZIPInputStream(Files.newInputStream(file), 1 << 16)))) {
      Table table = TableCodec.read(in);
      if (!file.endsWith(table.digest().hash())) {
        throw new IOException();
      }
      return table;
    }
  }
}
