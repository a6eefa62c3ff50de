package roy.provenance;

import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import roy.data.Sha256;
import roy.data.Table;
import roy.data.TableDigest;

/** What the store knows of a result without reading it: the digest of each of its tables. */
public record StoredResult(SortedMap<String, TableDigest> tables) {
  public static StoredResult of(Map<String, Table> tables) {
    SortedMap<String, TableDigest> digests = new TreeMap<>();
    tables.forEach((name, table) -> digests.put(name, table.digest()));
    return new StoredResult(digests);
  }

  public String hash() {
    Sha256 digest = new Sha256();
    tables.forEach((name, table) -> digest.add(name).add(table.hash()));
    return digest.hex();
  }

  public TableDigest table(String name) {
    return Objects.requireNonNull(tables.get(name), () -> "the stage gave no table " + name);
  }
}
