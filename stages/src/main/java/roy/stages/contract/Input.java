package roy.stages.contract;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import roy.data.Table;
import roy.data.TableDigest;

/**
 * A table of another stage, or some columns of it. A stage sees nothing else, so other columns can
 * change without making it stale.
 *
 * @param columns none for the whole table
 */
public record Input(String stage, String table, List<String> columns) implements Serializable {
  public static Input of(String stage, String table) {
    return new Input(stage, table, List.of());
  }

  /** The columns asked for that the table has. Those that must be there are checked beforehand. */
  public List<String> columnsOf(TableDigest digest) {
    List<String> present = columns.stream().filter(name -> digest.find(name).isPresent()).toList();
    return present.isEmpty() ? digest.names() : present;
  }

  /** This table cut down to some columns, which are put in a fixed order. */
  public Input only(Collection<String> names) {
    return new Input(stage, table, Table.distinctNames(names));
  }

  /** Under the names that {@link StageContext#numbered} reads. */
  public static Map<String, Input> numbered(String prefix, List<Input> inputs) {
    Map<String, Input> named = new TreeMap<>();
    inputs.forEach(input -> named.put(prefix + "." + (named.size() + 1), input));
    return named;
  }
}
