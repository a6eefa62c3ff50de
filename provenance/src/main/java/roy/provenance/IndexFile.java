package roy.provenance;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import roy.data.AtomicFiles;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.data.TableCodec;
import roy.data.TableDigest;

/**
 * The catalog as one file beside the database. It can be read at once and while a run holds the
 * store. It is only ever a copy: when it is missing, damaged or behind, the database rebuilds it.
 */
final class IndexFile {
  private static final String FORMAT = "roy index 2";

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
    catalog.lastKeys.forEach((place, key) -> last.row(place.get(0), place.get(1), key));
    TableBuilder parts = new TableBuilder().texts("key", "part", "value");
    for (String key : new TreeSet<>(catalog.lastKeys.values())) {
      catalog
          .parts()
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
    ByteArrayOutputStream lazy = new ByteArrayOutputStream();
    TableCodec.write(parts.build(), new DataOutputStream(lazy));
    out.writeInt(lazy.size());
    lazy.writeTo(out);
    for (TableBuilder table : List.of(columns, blocks, last)) {
      TableCodec.write(table.build(), out);
    }
    for (Table table : catalog.atHand.values()) {
      TableCodec.write(table, out);
    }
    out.writeLong(checksum(bytes.toByteArray(), bytes.size()));
    AtomicFiles.write(file, bytes.toByteArray());
  }

  static Optional<Snapshot> read(Path file) throws IOException {
    byte[] bytes = Files.isRegularFile(file) ? Files.readAllBytes(file) : new byte[0];
    int length = bytes.length - Long.BYTES;
    if (length <= 0 || checksum(bytes, length) != ByteBuffer.wrap(bytes).getLong(length)) {
      return Optional.empty();
    }
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, 0, length));
    if (!in.readUTF().equals(FORMAT)) {
      return Optional.empty();
    }
    String stamp = in.readUTF();
    int size = in.readInt();
    ByteArrayInputStream parts = new ByteArrayInputStream(bytes, length - in.available(), size);
    in.skipNBytes(size);
    Catalog catalog =
        CatalogTables.toCatalog(
            TableCodec.read(in), TableCodec.read(in), TableCodec.read(in), () -> table(parts));
    while (in.available() > 0) {
      Table table = TableCodec.read(in);
      catalog.atHand.put(table.digest().hash(), table);
    }
    return Optional.of(new Snapshot(catalog, stamp));
  }

  private static Table table(ByteArrayInputStream bytes) {
    try {
      return TableCodec.read(new DataInputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static long checksum(byte[] bytes, int length) {
    CRC32 sum = new CRC32();
    sum.update(bytes, 0, length);
    return sum.getValue();
  }
}
