package roy.data.read;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import roy.data.DataException;

/** A zip file. Its members are read in place and checked, and nothing is unpacked to disk. */
final class ZipArchive implements AutoCloseable {
  private static final Pattern DATA =
      Pattern.compile(
          "(?i).*\\.(csv|tsv|tab|txt|dat|raw|dct|dta|rds|rda|rdata|sas7bdat|sav|xlsx|parquet)(\\.(gz|bz2|xz))?");
  private static final Pattern CLUTTER =
      Pattern.compile("(?i)(.*/)?(__MACOSX/.*|\\.[^/]*|read_?me[^/]*|licen[cs]e[^/]*)");

  private final ZipFile zip;
  private final long most;
  private final Map<String, ZipArchiveEntry> members = new TreeMap<>();

  /** A zip within another archive has no file, and is held in memory. */
  ZipArchive(ByteSource source, Optional<Path> file, long most) throws IOException {
    ZipFile.Builder builder = ZipFile.builder();
    this.zip =
        (file.isPresent()
                ? builder.setPath(file.get())
                : builder.setSeekableByteChannel(
                    new SeekableInMemoryByteChannel(source.head(1 << 30))))
            .get();
    this.most = most;
    Collections.list(zip.getEntries()).stream()
        .filter(entry -> !entry.isDirectory())
        .forEach(entry -> members.put(entry.getName(), entry));
  }

  boolean isWorkbook() {
    return members.containsKey("xl/workbook.xml");
  }

  /**
   * Reads every member through, which proves a workbook whole and within the limit before it is
   * parsed.
   */
  void check() throws IOException {
    long total = 0;
    for (String name : members.keySet()) {
      try (InputStream in = Compression.limited(member(name).open(), most - total)) {
        total += in.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  /**
   * The member asked for, or else the only one with data. An NLS download has that in several
   * forms.
   */
  String choose(String wanted) {
    if (!wanted.isEmpty()) {
      List<String> byBaseName =
          members.keySet().stream().filter(name -> name.endsWith("/" + wanted)).toList();
      return byBaseName.size() == 1 && !members.containsKey(wanted)
          ? byBaseName.get(0)
          : Choice.of("member", wanted, List.copyOf(members.keySet()), "member");
    }
    if (members.containsKey("content.xml") || members.containsKey("xl/workbook.bin")) {
      throw new DataException(
          "This is a spreadsheet in a format that Roy does not read. Save it as .xlsx or .csv.");
    }
    List<String> files =
        members.keySet().stream().filter(CLUTTER.asMatchPredicate().negate()).toList();
    List<String> data =
        files.size() == 1 ? files : files.stream().filter(DATA.asMatchPredicate()).toList();
    if (data.isEmpty()) {
      throw new DataException(
          "The archive has no data file that Roy can tell by its name. Name one with member.");
    }
    if (data.stream().map(ZipArchive::stem).distinct().count() == 1
        && (codebook(data.get(0)).isPresent() || members.containsKey(stem(data.get(0)) + ".dct"))) {
      return Stream.of(".dct", ".csv")
          .map(stem(data.get(0))::concat)
          .filter(data::contains)
          .findFirst()
          .orElse(data.get(0));
    }
    return Choice.of("member", "", data, "data file");
  }

  Optional<ByteSource> codebook(String member) {
    return Codebook.ENDINGS.stream()
        .map(stem(member)::concat)
        .filter(members::containsKey)
        .findFirst()
        .map(this::member);
  }

  private static String stem(String name) {
    return name.replaceFirst("\\.[^./]*$", "");
  }

  ByteSource member(String name) {
    ZipArchiveEntry entry = Objects.requireNonNull(members.get(name));
    if (!zip.canReadEntryData(entry)) {
      throw new DataException(
          "The member %s is encrypted, or compressed in a way that Roy does not read. Unpack it first.",
          name);
    }
    return () ->
        Compression.limited(
            new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
              @Override
              public int read(byte[] bytes, int offset, int length) throws IOException {
                int count = super.read(bytes, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                  throw BinaryInput.damaged("a member that fails its checksum");
                }
                return count;
              }
            },
            most);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
