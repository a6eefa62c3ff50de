package roy.data.read;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Table;

/** Reads delimited text as people save it. */
final class DelimitedReader {
  private static final int HEAD_BYTES = 4 << 20;
  private static final Pattern EXCEL_HINT = Pattern.compile("\uFEFF?\"?sep=(.)\"?[\r\n]");

  private DelimitedReader() {}

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    byte[] head = source.head(HEAD_BYTES);
    if (head.length == HEAD_BYTES
        && new String(head, StandardCharsets.ISO_8859_1).lines().limit(3).count() < 3) {
      head = source.head(Limits.CELL_CHARACTERS);
    }
    Optional<Charset> known =
        options.encoding().isEmpty()
            ? TextEncoding.marked(head)
            : Optional.of(TextEncoding.named(options.encoding()));
    List<Charset> charsets =
        known.map(List::of).orElse(List.of(StandardCharsets.UTF_8, TextEncoding.WINDOWS));
    CharacterCodingException failure = null;
    for (Charset charset : charsets) {
      try {
        Table table = readWithQuotes(source, head, charset, options, remarks);
        if (failure != null) {
          remarks.warn(
              "The file is not UTF-8, and is read as Windows-1252. Set encoding = \"windows-1252\""
                  + " to confirm, or name another.");
        }
        return table;
      } catch (CharacterCodingException e) {
        if (failure == null && known.isEmpty()) {
          TextEncoding.refuseMixture(head);
        }
        failure = e;
      }
    }
    throw new DataException(
        "The file is not valid %s text. If it is text, set encoding to the one that it has.",
        charsets.get(0).name());
  }

  /**
   * In a file of tabs, a quoted cell that holds whole rows comes from two quotes that were meant as
   * text.
   */
  private static Table readWithQuotes(
      ByteSource source, byte[] head, Charset charset, ReadOptions options, Remarks remarks)
      throws IOException {
    try {
      return read(source, head, charset, !options.multiline().equals("false"), options, remarks);
    } catch (StrayQuote stray) {
      remarks.warn(
          "A quote on line "
              + stray.line
              + " would swallow the rows below it, so a quote that does not close on its line is read as a plain character. Set multiline = false to confirm, or true if cells do run over lines.");
      return read(source, head, charset, false, options, remarks);
    }
  }

  private static Table read(
      ByteSource source,
      byte[] bytes,
      Charset charset,
      boolean multiline,
      ReadOptions options,
      Remarks remarks)
      throws IOException {
    String head = new String(bytes, charset);
    int lastEnd = Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r'));
    if ((bytes.length == HEAD_BYTES || bytes.length == Limits.CELL_CHARACTERS) && lastEnd >= 0) {
      head = head.substring(0, lastEnd + 1);
    }
    Matcher hint = EXCEL_HINT.matcher(head);
    boolean hinted = hint.lookingAt();
    int skip = Math.max(options.skip(), hinted ? 1 : 0);
    char delimiter;
    if (!options.delimiter().isEmpty()) {
      delimiter = Delimiters.named(options.delimiter());
    } else {
      delimiter =
          hinted
              ? hint.group(1).charAt(0)
              : Delimiters.detect(head, skip, options.names().size(), multiline);
    }
    // Under commas a row with a cell too many is more often a mistake, unless names are quoted as R
    // has them.
    Header header =
        Header.find(
            Delimiters.rows(head, delimiter, skip, multiline),
            options,
            delimiter != ',' || head.startsWith("\""));
    DelimitedRecords.Dialect dialect =
        new DelimitedRecords.Dialect(delimiter, multiline, header.rowNames());
    IntConsumer swallowing = new Swallowing(delimiter, options, remarks);
    CellTable.Rows rows =
        reader -> {
          try (Reader text = new InputStreamReader(source.open(), charset.newDecoder())) {
            DelimitedRecords records = new DelimitedRecords(text, dialect, swallowing);
            records.skipLines(header.firstLine() - 1);
            if (options.names().isEmpty()) {
              records.next();
            }
            reader.accept(records);
          }
        };
    return CellTable.read(header, rows, options, CellTable.Kind.of(delimiter), remarks);
  }

  /** What to do about the first quoted cell that looks like a run of whole rows. */
  private static final class Swallowing implements IntConsumer {
    private final char delimiter;
    private final Remarks remarks;
    private boolean settled;

    Swallowing(char delimiter, ReadOptions options, Remarks remarks) {
      this.delimiter = delimiter;
      this.remarks = remarks;
      this.settled = !options.multiline().isEmpty();
    }

    @Override
    public void accept(int line) {
      if (!settled && delimiter == '\t') {
        throw new StrayQuote(line);
      }
      if (!settled) {
        remarks.warn(
            "A quoted cell on line "
                + line
                + " runs over lines that look like whole rows, and so swallows them. Set multiline = false if they are rows, or true to confirm the cell.");
      }
      settled = true;
    }
  }

  /** Ends a reading that has to start again. */
  private static final class StrayQuote extends RuntimeException {
    private static final long serialVersionUID = 1;
    final int line;

    StrayQuote(int line) {
      this.line = line;
    }
  }
}
