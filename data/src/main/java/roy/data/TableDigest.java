package roy.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A table's shape and the hash of each column. It gives the hash of any choice of columns without
 * the values being read.
 */
public record TableDigest(int rows, List<Entry> columns) {
  /** One column. */
  public record Entry(String name, Column.Type type, String hash) {}

  public String hash() {
    Sha256 digest = new Sha256().add(rows);
    columns.forEach(column -> digest.add(column.name()).add(column.hash()));
    return digest.hex();
  }

  public List<String> names() {
    return columns.stream().map(Entry::name).toList();
  }

  public Optional<Entry> find(String name) {
    String folded = Table.fold(name);
    return columns.stream().filter(column -> Table.fold(column.name()).equals(folded)).findFirst();
  }

  /** The digest of {@link Table#select}. */
  public TableDigest select(Collection<String> names) {
    Map<String, Entry> byName =
        columns.stream()
            .collect(Collectors.toMap(column -> Table.fold(column.name()), column -> column));
    List<Entry> chosen = new ArrayList<>();
    for (String name : names) {
      Entry entry =
          Optional.ofNullable(byName.get(Table.fold(name)))
              .orElseThrow(() -> new DataException("No column \"%s\".", name));
      chosen.add(new Entry(name, entry.type(), entry.hash()));
    }
    return new TableDigest(rows, chosen);
  }
}
