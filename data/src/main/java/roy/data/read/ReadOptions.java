package roy.data.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.data.RecordFields;
import roy.data.layout.Field;

/**
 * What a study says about how to read a file. An empty text or list, or -1, leaves the matter to
 * the reader.
 *
 * @param skip lines above the header
 * @param names column names, for a file without a header
 * @param text columns to keep as text whatever they hold
 * @param member the file within an archive
 * @param sheet the sheet of a workbook
 * @param object the table within an R workspace or a SAS transport file
 * @param footer rows of notes below the table
 * @param multiline "true" or "false": whether a quoted cell may run over several lines
 * @param positions the columns of a fixed-width file
 * @param record the type of record that gives the rows of a hierarchical file
 * @param columns the only ones to read
 * @param numbers columns that are meant as numbers, though they look like identifiers
 * @param missingByColumn codes for some columns, besides those for all
 * @param part whether the file is one of several, so that it may lack a column that an option names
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
    String object,
    int footer,
    String multiline,
    List<Field> positions,
    String record,
    List<String> columns,
    List<String> numbers,
    Map<String, Codes> missingByColumn,
    boolean part)
    implements Serializable {
  public static final ReadOptions DEFAULTS =
      new ReadOptions("", "", "", -1, List.of(), List.of(), List.of(), List.of(), "", "", "");

  /** Values that stand for a missing one. */
  public record Codes(List<Double> numbers, List<String> words) implements Serializable {}

  /** For a whole table in one file. */
  public ReadOptions(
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
      String object) {
    this(
        encoding,
        delimiter,
        decimal,
        skip,
        names,
        text,
        missingNumbers,
        missingWords,
        member,
        sheet,
        object,
        -1,
        "",
        List.of(),
        "",
        List.of(),
        List.of(),
        Map.of(),
        false);
  }

  /** These options for a body of text that a codebook describes. */
  ReadOptions describedAs(
      String newDelimiter, int newSkip, List<String> newNames, List<String> moreText) {
    return new ReadOptions(
        encoding,
        newDelimiter,
        decimal,
        newSkip,
        newNames,
        Stream.concat(text.stream(), moreText.stream()).toList(),
        missingNumbers,
        missingWords,
        member,
        sheet,
        object,
        footer,
        multiline,
        positions,
        record,
        columns,
        numbers,
        missingByColumn,
        part);
  }

  Codes codesOf(String column) {
    List<Double> ownNumbers = new ArrayList<>(missingNumbers);
    List<String> ownWords = new ArrayList<>(missingWords);
    missingByColumn.forEach(
        (pattern, codes) -> {
          if (ColumnPatterns.matches(pattern, column)) {
            ownNumbers.addAll(codes.numbers());
            ownWords.addAll(codes.words());
          }
        });
    return new Codes(ownNumbers, ownWords);
  }

  /** Refuses an option that names a column which is not among these. */
  public void requireColumns(List<String> present) {
    ColumnPatterns.require("columns", columns, present);
    ColumnPatterns.require("text", text, present);
    ColumnPatterns.require("numbers", numbers, present);
    ColumnPatterns.require("missing", missingByColumn.keySet(), present);
  }

  /** The options that are set, among those that only some formats have. */
  List<String> given() {
    Map<String, Object> unset = RecordFields.of(DEFAULTS);
    return RecordFields.of(this).entrySet().stream()
        .filter(
            option ->
                !option.getKey().matches("text|missing.*|columns|numbers|part")
                    && !option.getValue().equals(unset.get(option.getKey())))
        .map(Map.Entry::getKey)
        .toList();
  }
}
