package roy.data.read;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Table;

/**
 * Reads a free-format Stata dictionary followed by its data, as the NLS Investigator writes them.
 */
final class StataDictionary {
  private static final Pattern START =
      Pattern.compile("\\A\uFEFF?\\s*+(?:infile\\s+)?dictionary\\b([^{\\n]*)\\{");
  private static final Pattern VARIABLE =
      Pattern.compile(
          "(?:(?:byte|int|long|float|double|str\\d+)\\s+)?([\\p{L}_][\\p{L}\\d_]*)(?:\\s*:\\s*\\w+)?\\s*(?:\"(.*)\")?");

  private StataDictionary() {}

  static boolean recognises(byte[] head) {
    return START.matcher(TextEncoding.decodeText(head)).find();
  }

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    List<String> names = new ArrayList<>();
    int lines = readDictionary(source, names, remarks.labels());
    ReadOptions data =
        new ReadOptions(
            options.encoding(),
            "whitespace",
            ".",
            lines,
            names,
            options.text(),
            options.missingNumbers(),
            options.missingWords(),
            "",
            "",
            "");
    return DelimitedReader.read(source, data, remarks);
  }

  /** Collects the names and the labels, and gives the number of lines that the dictionary takes. */
  static int readDictionary(ByteSource source, List<String> names, Labels labels)
      throws IOException {
    String text = TextEncoding.decodeText(source.head(Limits.CELL_CHARACTERS));
    Matcher start = START.matcher(text);
    if (!start.find() || !start.group(1).isBlank()) {
      throw new DataException(
          "The dictionary keeps its data in another file. Name that file as the path, with its columns in names.");
    }
    int line = (int) text.substring(0, start.end()).chars().filter(c -> c == '\n').count();
    for (Iterator<String> lines = text.substring(start.end()).lines().iterator();
        lines.hasNext(); ) {
      String entry = lines.next().strip();
      line++;
      Matcher variable = VARIABLE.matcher(entry);
      if (entry.equals("}") && !names.isEmpty()) {
        return line;
      } else if (variable.matches()) {
        names.add(variable.group(1));
        labels.putColumn(variable.group(1), Objects.requireNonNullElse(variable.group(2), ""));
      } else if (!entry.isEmpty() && !entry.startsWith("*")) {
        throw new DataException(
            "Line %d of the dictionary is not a name with a label. Roy reads dictionaries without column positions or formats.",
            line);
      }
    }
    throw new EOFException();
  }
}
