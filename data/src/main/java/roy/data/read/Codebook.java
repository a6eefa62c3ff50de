package roy.data.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.layout.DdiCodebook;

/**
 * Reads labels from the codebook (.cdb) or the short description (.sdf) of an NLS Investigator
 * download.
 */
public final class Codebook {
  /** The endings of the two, the fuller first. */
  public static final List<String> ENDINGS = List.of(".cdb", ".sdf");

  private static final int MOST_BYTES = 1 << 26;
  private static final Pattern ENTRY =
      Pattern.compile("([A-Z]\\d{5})\\.(\\d\\d)\\s+\\[.*\\].*Survey Year: *(\\S*).*");
  private static final Pattern SHORT_ENTRY =
      Pattern.compile("([A-Z]\\d{5})\\.(\\d\\d)\\s+(\\S+)\\s+(\\S.*?)(?:\\s{2,}\\S+)?\\s*");
  private static final Pattern TITLE = Pattern.compile(" {8,}(\\S.*)");

  /** A count, a code and its meaning. A range of codes has no label. */
  private static final Pattern VALUE =
      Pattern.compile(
          " {1,9}\\d{1,7} {2,}(-?\\d{1,9}):? (?!TO \\d)(\\S.*?)(?:\\s+\\(Go To .*)?\\s*");

  private Codebook() {}

  public static Labels read(Path file) throws IOException {
    Labels labels = new Labels();
    read(() -> Files.newInputStream(file), labels);
    return labels;
  }

  /** The text of a codebook of any kind, which may be compressed. */
  public static String text(Path file) throws IOException {
    return text(() -> Files.newInputStream(file));
  }

  static String text(ByteSource source) throws IOException {
    byte[] bytes =
        Compression.expand(source, source.head(16), Limits.FREE_EXPANSION)
            .orElse(source)
            .head(MOST_BYTES + 1);
    if (bytes.length > MOST_BYTES) {
      throw new DataException("The codebook is larger than the limit of %d MB.", MOST_BYTES >> 20);
    }
    return TextEncoding.decodeText(bytes);
  }

  /**
   * The codebook that lies beside a data file under the same stem, as in a download from the NLS or
   * IPUMS.
   */
  public static Optional<Path> beside(Path data) throws IOException {
    String stem = FileNames.stem(String.valueOf(data.getFileName()));
    Optional<Path> nls =
        ENDINGS.stream()
            .map(ending -> data.resolveSibling(stem + ending))
            .filter(Files::isRegularFile)
            .findFirst();
    Path xml = data.resolveSibling(stem + ".xml");
    ByteSource source = () -> Files.newInputStream(xml);
    return nls.isEmpty()
            && !xml.equals(data)
            && Files.isRegularFile(xml)
            && DdiCodebook.recognises(TextEncoding.decodeText(source.head(4096)))
        ? Optional.of(xml)
        : nls;
  }

  static void read(ByteSource source, Labels labels) throws IOException {
    String column = "";
    String year = "";
    boolean titled = true;
    for (String line : text(source).lines().filter(text -> text.length() < 500).toList()) {
      Matcher entry = ENTRY.matcher(line);
      Matcher shortEntry = SHORT_ENTRY.matcher(line);
      Matcher title = TITLE.matcher(line);
      Matcher value = VALUE.matcher(line);
      if (entry.matches()) {
        column = entry.group(1) + entry.group(2);
        year = entry.group(3);
        titled = false;
      } else if (column.isEmpty() && shortEntry.matches()) {
        labels.putColumn(
            shortEntry.group(1) + shortEntry.group(2),
            label(shortEntry.group(4), shortEntry.group(3)));
      } else if (!titled && title.matches()) {
        labels.putColumn(column, label(title.group(1), year));
        titled = true;
      } else if (!column.isEmpty() && value.matches()) {
        labels.putValue(column, Double.parseDouble(value.group(1)), value.group(2));
      }
    }
  }

  /** The same question is asked in many rounds, so the year is part of its label. */
  private static String label(String title, String year) {
    return title.strip() + (year.matches("\\d{4}") ? ", " + year : "");
  }
}
