package roy.data.read;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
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
    Optional<Charset> known =
        options.encoding().isEmpty()
            ? TextEncoding.marked(head)
            : Optional.of(TextEncoding.named(options.encoding()));
    List<Charset> charsets =
        known.map(List::of).orElse(List.of(StandardCharsets.UTF_8, TextEncoding.WINDOWS));
    CharacterCodingException failure = null;
    for (Charset charset : charsets) {
      try {
        Table table = read(source, head, charset, options, remarks);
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

  private static Table read(
      ByteSource source, byte[] bytes, Charset charset, ReadOptions options, Remarks remarks)
      throws IOException {
    String head = new String(bytes, charset);
    if (bytes.length == HEAD_BYTES) {
      head = head.substring(0, Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1);
    }
    Matcher hint = EXCEL_HINT.matcher(head);
    boolean hinted = hint.lookingAt();
    int skip = Math.max(options.skip(), hinted ? 1 : 0);
    char delimiter;
    if (!options.delimiter().isEmpty()) {
      delimiter = Delimiters.named(options.delimiter());
    } else {
      delimiter =
          hinted ? hint.group(1).charAt(0) : Delimiters.detect(head, skip, options.names().size());
    }
    Header header = Header.find(Delimiters.rows(head, delimiter, skip), options);
    CellTable.Rows rows =
        reader -> {
          try (Reader text = new InputStreamReader(source.open(), charset.newDecoder())) {
            DelimitedRecords records = new DelimitedRecords(text, delimiter);
            records.skipLines(header.firstLine() - 1);
            if (options.names().isEmpty()) {
              records.next();
            }
            reader.accept(records);
          }
        };
    return CellTable.read(header, rows, options, delimiter != ';', remarks);
  }
}
