package roy.data.read;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.Numbers;

/** Gathers the cells of one column of text, and then decides what type they have. */
final class CellColumn {
  /** A cell that a message can point to. */
  record Sighting(String column, int line, String cell) {
    @Override
    public String toString() {
      return "\"" + shortened(cell) + "\" on line " + line + " in column \"" + column + "\"";
    }

    static String shortened(String cell) {
      return cell.length() > 40 ? cell.substring(0, 40) + "..." : cell;
    }
  }

  private static final Pattern AMOUNT =
      Pattern.compile("[-(]?(\\p{Sc} ?-?[\\d.,]+|[\\d.,]+\\h?[\\p{Sc}%])\\)?|\\([\\d.,]+\\)");

  private static final Pattern LOCAL_DATE =
      Pattern.compile(
          "(?!\\d{4}-\\d\\d-\\d\\d)\\d{1,4}([-/. ]?\\p{L}{3,9}[-/. ]?|[-/.]\\d\\d?[-/.])\\d{2,4}( .*)?");

  private final String name;
  private final ReadOptions options;
  private final boolean declaredText;

  /** How many are read together. */
  private final int columns;

  private final List<String> missingWords;
  private final NumberSyntax syntax = new NumberSyntax();
  private final Map<NumberSyntax.Form, Sighting> first = new EnumMap<>(NumberSyntax.Form.class);

  /** By row, a workbook's cells such as NA. In a column of words they are words, as for readxl. */
  private final SortedMap<Integer, String> spelledMissing = new TreeMap<>();

  private final BitSet points = new BitSet();
  private final BitSet commas = new BitSet();
  private final ColumnBuilder numbers;
  private @Nullable ColumnBuilder texts;

  /** The spelling that is no number under the option decimal. */
  private final NumberSyntax.Form contradicting;

  private int numberCount;
  private int wordCount;
  private boolean wordsDiffer;

  /** Whether a workbook has all its numbers as text, so that words among them are no slip. */
  private boolean onlyTextCells = true;

  private @Nullable Sighting leadingZero;

  /**
   * Of the cells with a decimal mark: how many, whether all are below one, and whether any cannot
   * be a list of codes.
   */
  private int marked;

  private boolean belowOne = true;
  private boolean surelyDecimal;

  /** With {@code keepText} false, the text is kept only if the first value is a word. */
  CellColumn(
      String name, ReadOptions options, boolean declaredText, boolean keepText, int columns) {
    this.columns = columns;
    this.name = name;
    this.options = options;
    this.contradicting =
        switch (options.decimal()) {
          case "," -> NumberSyntax.Form.POINT;
          case "." -> NumberSyntax.Form.COMMA;
          default -> NumberSyntax.Form.WORD;
        };
    this.declaredText = declaredText;
    this.missingWords = options.codesOf(name).words();
    this.numbers = new ColumnBuilder(name, Column.Type.NUMBER, columns);
    this.texts =
        keepText || declaredText ? new ColumnBuilder(name, Column.Type.TEXT, columns) : null;
  }

  String name() {
    return name;
  }

  /** Adds the cells of one of a batch's columns. */
  void add(CellBatch batch, int column) {
    for (int row = 0; row < batch.rows(); row++) {
      add(batch, row, batch.cell(row, column));
    }
  }

  private void add(CellBatch batch, int row, int cell) {
    if (batch.start(cell) == batch.end(cell)) {
      addMissing();
      return;
    }
    NumberSyntax.Form form = syntax.parse(batch.characters(), batch.start(cell), batch.end(cell));
    if (form != NumberSyntax.Form.WORD
        && form != NumberSyntax.Form.LONG_INTEGER
        && batch.isStoredNumber(cell)) {
      form = NumberSyntax.Form.PLAIN;
    }
    if (form == NumberSyntax.Form.WORD || declaredText || form == contradicting) {
      String word = batch.text(cell);
      if (batch.declaresText()
          && !declaredText
          && isMissingWord(word)
          && !missingWords.contains(word)) {
        spelledMissing.put(numbers.size(), word);
      }
      addWord(word, batch.line(row));
      return;
    }
    if (texts != null) {
      texts.add(batch.text(cell));
    }
    if (!first.containsKey(form)) {
      first.put(form, new Sighting(name, batch.line(row), batch.text(cell)));
    }
    if (form == NumberSyntax.Form.POINT || form == NumberSyntax.Form.COMMA) {
      marked++;
      belowOne &= syntax.value() < 1;
      surelyDecimal |= !syntax.couldBeList();
    } else if (form == NumberSyntax.Form.PLAIN && leadingZero == null && syntax.hasLeadingZero()) {
      leadingZero = new Sighting(name, batch.line(row), batch.text(cell));
    } else if (form == NumberSyntax.Form.POINT_OR_THOUSANDS) {
      points.set(numbers.size());
    } else if (form == NumberSyntax.Form.COMMA_OR_THOUSANDS) {
      commas.set(numbers.size());
    }
    onlyTextCells &= batch.declaresText() && !batch.isStoredNumber(cell);
    numberCount++;
    numbers.add(syntax.value());
  }

  private void addWord(String word, int line) {
    if (missingWords.contains(word) || (!declaredText && isMissingWord(word))) {
      addMissing();
      return;
    }
    if (texts == null && numberCount == 0) {
      texts = new ColumnBuilder(name, Column.Type.TEXT, columns);
      for (int row = 0; row < numbers.size(); row++) {
        texts.addMissing();
      }
    }
    if (texts != null) {
      texts.add(word);
    }
    Sighting firstWord =
        first.computeIfAbsent(NumberSyntax.Form.WORD, f -> new Sighting(name, line, word));
    wordsDiffer |= !firstWord.cell().equals(word);
    wordCount++;
    numbers.addMissing();
  }

  private void addMissing() {
    numbers.addMissing();
    if (texts != null) {
      texts.addMissing();
    }
  }

  boolean isEmpty() {
    return numberCount + wordCount == 0;
  }

  static boolean isMissingWord(String word) {
    return switch (word) {
      case "NA", "NaN", "nan", "." -> true;
      default ->
          word.length() == 2
              && word.charAt(0) == '.'
              && word.charAt(1) >= 'a'
              && word.charAt(1) <= 'z';
    };
  }

  boolean hasOnlyNumbers() {
    return numberCount > 0 && wordCount == 0;
  }

  Optional<Sighting> leadingZero() {
    return Optional.ofNullable(leadingZero);
  }

  /**
   * Whether its decimal marks are beyond doubt. Cells such as 1,2 may be two ticked boxes, and 1.2
   * the number of a section.
   */
  boolean provesItsMark() {
    return surelyDecimal || (belowOne && 2 * marked > numberCount);
  }

  boolean isNumeric() {
    return wordCount == 0 && !declaredText && !isIdentifier();
  }

  /** Whether it holds whole numbers alone, some of them too long for a double. */
  private boolean isIdentifier() {
    return first.containsKey(NumberSyntax.Form.LONG_INTEGER)
        && Set.of(NumberSyntax.Form.LONG_INTEGER, NumberSyntax.Form.PLAIN)
            .containsAll(first.keySet());
  }

  /** Whether the column turned out to be text after its first cells had been taken as numbers. */
  boolean lostText() {
    return !isNumeric() && texts == null;
  }

  Optional<Sighting> firstOf(NumberSyntax.Form form) {
    return Optional.ofNullable(first.get(form));
  }

  /** Why this looks like a column of numbers that cannot be read as one, if it does. */
  Optional<String> objection() {
    Sighting word = first.get(NumberSyntax.Form.WORD);
    if (word == null || declaredText) {
      return Optional.empty();
    }
    String keep = "text = [\"" + name + "\"]";
    if (AMOUNT.matcher(word.cell()).matches()) {
      return Optional.of(
          word
              + " has a unit or brackets, so it is not a number. Remove them, or set "
              + keep
              + " and convert the column in SQL.");
    }
    if (!onlyTextCells && (numberCount >= wordCount || !wordsDiffer)) {
      return Optional.of(
          word
              + " is not a number, though the column has "
              + Numbers.count(numberCount, "number")
              + " (and "
              + Numbers.count(wordCount, "such cell")
              + "). Correct it; or set missing = [\""
              + word.cell()
              + "\"] if it marks a missing value; or "
              + keep
              + " if the column is text.");
    }
    return Optional.empty();
  }

  Column build(boolean decimalComma, Consumer<String> warnings) {
    if (isNumeric()) {
      firstOf(NumberSyntax.Form.LONG_INTEGER)
          .filter(cell -> !new ColumnPatterns(options.numbers()).has(name))
          .ifPresent(
              cell ->
                  warnings.accept(
                      cell
                          + " is too long to hold exactly, and is rounded. Set text = [\""
                          + name
                          + "\"] if it is an identifier, or numbers = [\""
                          + name
                          + "\"] to confirm."));
      return inThousands(numbers.build(), decimalComma ? points : commas);
    }
    if (numberCount > 0 && objection().isEmpty()) {
      String why =
          isIdentifier()
              ? "has whole numbers too long to hold exactly"
              : "has " + Numbers.count(numberCount, "number") + " among its words";
      warnings.accept(
          "Column \""
              + name
              + "\" "
              + why
              + ", and is read as text. Set text = [\""
              + name
              + "\"] to confirm.");
    }
    if (!declaredText
        && firstOf(NumberSyntax.Form.WORD)
            .filter(word -> LOCAL_DATE.matcher(word.cell()).matches())
            .isPresent()) {
      warnings.accept(
          first.get(NumberSyntax.Form.WORD)
              + " looks like a date, but only the form 1999-12-31 is read as one, so the column is text."
              + " Convert it in SQL with strptime, and set text = [\""
              + name
              + "\"] to confirm.");
    }
    Column column = Objects.requireNonNull(texts).build();
    Column typed = declaredText ? column : TextTypes.narrow(column);
    if (typed.isText() && !declaredText) {
      TextTypes.firstAmongDates(typed)
          .ifPresent(
              cell ->
                  warnings.accept(
                      "Column \""
                          + name
                          + "\" starts with dates, but \""
                          + Sighting.shortened(cell)
                          + "\" is not one, so the column is text. Correct it, list it under missing, or set text = [\""
                          + name
                          + "\"] to confirm."));
    }
    if (!typed.isText() || spelledMissing.isEmpty()) {
      return typed;
    }
    String word = spelledMissing.values().iterator().next();
    warnings.accept(
        "Column \""
            + name
            + "\" keeps \""
            + word
            + "\" as text. Set missing = [\""
            + word
            + "\"] if it marks a missing value, or text = [\""
            + name
            + "\"] to confirm.");
    return Column.ofTexts(
        name,
        IntStream.range(0, typed.size())
            .mapToObj(row -> typed.isMissing(row) ? spelledMissing.get(row) : typed.text(row))
            .toArray(String[]::new));
  }

  private static Column inThousands(Column column, BitSet rows) {
    int[] done = {0};
    return rows.isEmpty()
        ? column
        : column.mapParts(
            part -> {
              double[] values = part.numbers().clone();
              rows.get(done[0], done[0] + values.length).stream()
                  .forEach(row -> values[row] = Math.rint(1000 * values[row]));
              done[0] += values.length;
              return Column.ofNumbers(part.name(), values);
            });
  }
}
