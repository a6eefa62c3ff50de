package roy.data.layout;

import java.util.List;
import roy.data.Labels;

/**
 * What a codebook says about a file of text.
 *
 * @param lines how many lines make a row
 * @param skip the lines above the data
 * @param exact whether each line ends where its last field does, so that any other length shows the
 *     wrong codebook
 * @param types the types of record of a hierarchical file, and none for a rectangular one
 * @param typeColumn the field that gives a record's type
 * @param marksMissing whether the codebook turns codes into missing values, which Roy does not
 * @param cautions what else it does to the data, and Roy does not
 */
public record Layout(
    List<Field> fields,
    int lines,
    int skip,
    boolean exact,
    List<RecordType> types,
    String typeColumn,
    Labels labels,
    boolean marksMissing,
    List<String> cautions) {
  /**
   * A type of record, such as a household or a person.
   *
   * @param code as the file has it, which need not be its name
   * @param keys the columns that tie it to the records above it
   */
  public record RecordType(String name, String code, List<String> keys) {}

  /** The most columns of any file. */
  public static final int MOST_COLUMNS = 200_000;

  /** Of positions that a study gives. */
  public static Layout of(List<Field> fields) {
    return new Layout(
        fields,
        fields.stream().mapToInt(Field::line).max().orElse(1),
        0,
        false,
        List.of(),
        "",
        new Labels(),
        false,
        List.of());
  }

  /** Whether cells are separated by spaces, so that it gives only their names. */
  public boolean isFree() {
    return fields.get(0).from() == 0;
  }

  public List<String> names() {
    return fields.stream().map(Field::name).toList();
  }
}
