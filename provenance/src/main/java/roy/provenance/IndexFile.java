package roy.provenance;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import roy.data.AtomicFiles;
import roy.data.Sha256;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.data.TableCodec;
import roy.data.TableDigest;

/**
 * The catalog as one file beside the database. It can be read at once and while a run holds the
 * store. It is only ever a copy: when it is missing, damaged or behind, the database rebuilds it.
 */
final class IndexFile {
  private static final String FORMAT = "roy index 1";

  /** A catalog, and the state of the database file that it describes. */
  record Snapshot(Catalog catalog, String stamp) {}

  private IndexFile() {}

  static void write(Path file, Catalog catalog, String stamp) throws IOException {
    TableBuilder columns =
        new TableBuilder().texts("key", "table").numbers("rows").texts("column", "type", "hash");
    catalog.results.forEach(
        (key, result) ->
            result
                .tables()
                .forEach(
                    (name, table) ->
                        table
                            .columns()
                            .forEach(
                                c ->
                                    columns.row(
                                        key,
                                        name,
                                        table.rows(),
                                        c.name(),
                                        c.type().name(),
                                        c.hash()))));
    TableBuilder blocks = new TableBuilder().texts("family").numbers("first", "next");
    catalog.blocks.forEach(block -> blocks.row(block.family(), block.from(), block.to()));
    TableBuilder last = new TableBuilder().texts("study", "stage", "key");
    catalog.lastKeys.forEach((place, key) -> last.row(place.study(), place.stage(), key));
    TableBuilder parts = new TableBuilder().texts("key", "part", "value");
    for (String key : new TreeSet<>(catalog.lastKeys.values())) {
      catalog
          .parts
          .getOrDefault(key, Map.of())
          .forEach((part, value) -> parts.row(key, part, value));
    }
    Set<String> current =
        catalog.lastKeys.values().stream()
            .flatMap(key -> catalog.find(key).stream())
            .flatMap(result -> result.tables().values().stream())
            .map(TableDigest::hash)
            .collect(Collectors.toSet());
    catalog.atHand.keySet().retainAll(current);

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeUTF(FORMAT);
    out.writeUTF(stamp);
    for (TableBuilder table : List.of(columns, blocks, last, parts)) {
      TableCodec.write(table.build(), out);
    }
    for (Table table : catalog.atHand.values()) {
      TableCodec.write(table, out);
    }
    out.write(Sha256.of(bytes.toByteArray()).getBytes(StandardCharsets.US_ASCII));
    AtomicFiles.write(file, bytes.toByteArray());
  }

  static Optional<Snapshot> read(Path file) throws IOException {
    byte[] bytes = Files.isRegularFile(file) ? Files.readAllBytes(file) : new byte[0];
    int length = bytes.length - 64;
    if (length < 0
        || !Sha256.of(Arrays.copyOf(bytes, length))
            .equals(new String(bytes, length, 64, StandardCharsets.US_ASCII))) {
      return Optional.empty();
    }
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, 0, length));
    if (!in.readUTF().equals(FORMAT)) {
      return Optional.empty();
    }
    String stamp = in.readUTF();
    Catalog catalog =
        CatalogTables.toCatalog(
            TableCodec.read(in), TableCodec.read(in), TableCodec.read(in), TableCodec.read(in));
    while (in.available() > 0) {
      Table table = TableCodec.read(in);
      catalog.atHand.put(table.digest().hash(), table);
    }
    return Optional.of(new Snapshot(catalog, stamp));
  }
}
