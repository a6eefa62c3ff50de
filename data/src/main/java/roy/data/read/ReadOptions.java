package roy.data.read;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import roy.data.RecordFields;
import roy.data.Table;

/**
 * What a study says about how to read a file. An empty text or list leaves the matter to the
 * reader.
 *
 * @param skip lines above the header, or -1 to find the header
 * @param names column names, for a file without a header
 * @param text columns to keep as text whatever they hold
 * @param member the file within a zip archive
 * @param sheet the sheet of a workbook
 * @param object the data frame within an R workspace
 */
public record ReadOptions(
    String encoding,
    String delimiter,
    String decimal,
    int skip,
    List<String> names,
    List<String> text,
    List<Double> missingNumbers,
    List<String> missingWords,
    String member,
    String sheet,
    String object)
    implements Serializable {

  public static final ReadOptions DEFAULTS =
      new ReadOptions("", "", "", -1, List.of(), List.of(), List.of(), List.of(), "", "", "");

  boolean isText(String column) {
    return text.stream().anyMatch(name -> Table.fold(name).equals(Table.fold(column)));
  }

  /** The options that are set, among those that only some formats have. */
  List<String> given() {
    Map<String, Object> unset = RecordFields.of(DEFAULTS);
    return RecordFields.of(this).entrySet().stream()
        .filter(
            option ->
                !option.getKey().matches("text|missing.*")
                    && !option.getValue().equals(unset.get(option.getKey())))
        .map(Map.Entry::getKey)
        .toList();
  }
}
