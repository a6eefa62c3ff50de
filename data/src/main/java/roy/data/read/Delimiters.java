package roy.data.read;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import roy.data.DataException;

/** Finds the delimiter of a text file: the one that gives a header and rows of equal length. */
final class Delimiters {
  private Delimiters() {}

  /** The delimiter that an option names. */
  static char named(String option) {
    return switch (option) {
      case "tab" -> '\t';
      case "whitespace" -> DelimitedRecords.WHITESPACE;
      default -> option.charAt(0);
    };
  }

  /** The first rows of a text whose end may have been cut off. */
  static List<Header.Row> rows(String head, char delimiter, int skip, boolean multiline)
      throws IOException {
    DelimitedRecords records =
        new DelimitedRecords(
            new StringReader(head),
            new DelimitedRecords.Dialect(
                delimiter, multiline, delimiter == DelimitedRecords.WHITESPACE),
            line -> {});
    records.skipLines(skip);
    return Header.top(records);
  }

  static char detect(String head, int skip, int declaredWidth, boolean multiline)
      throws IOException {
    // Quoted names with spaces between them are R's, whatever commas its numbers have.
    if (head.lines()
        .skip(Math.max(0, skip))
        .findFirst()
        .filter(line -> line.matches("(\"[^\"]*+\" )++\"[^\"]*+\""))
        .isPresent()) {
      return DelimitedRecords.WHITESPACE;
    }
    List<Candidate> candidates = new ArrayList<>();
    for (char delimiter : new char[] {',', ';', '\t', '|', DelimitedRecords.WHITESPACE}) {
      List<Header.Row> rows = rows(head, delimiter, skip, multiline);
      if (!rows.isEmpty() && Header.usualWidth(rows) > 1) {
        Candidate candidate = Candidate.of(delimiter, rows, declaredWidth);
        if (delimiter != DelimitedRecords.WHITESPACE || candidate.numbers() > 0) {
          candidates.add(candidate);
        }
      }
    }
    if (candidates.isEmpty()) {
      return ',';
    }
    if (candidates.size() > 1) {
      candidates.removeIf(c -> c.delimiter() == DelimitedRecords.WHITESPACE && c.numbers() < 0.5);
    }
    Comparator<Candidate> order =
        Comparator.comparing(Candidate::plausible)
            .thenComparingDouble(Candidate::regular)
            .reversed();
    candidates.sort(order);
    Candidate best = candidates.get(0);
    if (candidates.size() > 1) {
      Candidate second = candidates.get(1);
      if (order.compare(best, second) == 0
          && second.delimiter() != DelimitedRecords.WHITESPACE
          && best.plausible()) {
        throw new DataException(
            "The cells could be separated by \"%s\" or by \"%s\". Set delimiter to one of them.",
            shown(best.delimiter()), shown(second.delimiter()));
      }
    }
    // One column of numbers with decimal commas, under a header without a comma.
    boolean oneColumn =
        best.delimiter() == ','
            && !best.plausible()
            && rows(head, ',', skip, multiline).get(0).cells().size() == 1
            && head.lines()
                .skip(Math.max(0, skip) + 1L)
                .limit(20)
                .allMatch(line -> line.isBlank() || NumberSyntax.isNumber(line.strip()));
    return oneColumn ? ';' : best.delimiter();
  }

  private static String shown(char delimiter) {
    return delimiter == '\t' ? "tab" : String.valueOf(delimiter);
  }

  /**
   * How well a delimiter splits the file.
   *
   * @param plausible whether it gives a header, or as many columns as the study names
   * @param regular the share of rows that have the usual number of cells
   * @param numbers the share of cells that are numbers
   */
  private record Candidate(char delimiter, boolean plausible, double regular, double numbers) {
    static Candidate of(char delimiter, List<Header.Row> rows, int declaredWidth) {
      int width = Header.usualWidth(rows);
      int title = Header.lacksNameOfRows(rows) ? 0 : Header.titleRows(rows);
      Header.Row header = rows.get(title);
      boolean plausible =
          declaredWidth > 0
              ? width == declaredWidth
              : !header.looksLikeData()
                  && (title == 0 || header.cells().stream().noneMatch(NumberSyntax::isNumber));
      List<String> cells = rows.stream().flatMap(row -> row.cells().stream().limit(100)).toList();
      return new Candidate(
          delimiter,
          plausible,
          (double) rows.stream().filter(row -> row.cells().size() == width).count() / rows.size(),
          (double) cells.stream().filter(NumberSyntax::isNumber).count() / cells.size());
    }
  }
}
