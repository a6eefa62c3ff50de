package roy.data.read;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import roy.data.DataException;
import roy.data.Table;

/** Reads a data file of any supported format. */
public final class DataFiles {
  /** The size of the largest file that is read, before or after expansion. */
  public static final long MOST_BYTES = 64L << 30;

  private static final int HEAD_BYTES = 256;
  private static final int MOST_LAYERS = 4;

  /** The formats, with the options that mean something for each. */
  private enum Format {
    TEXT("delimited text", "encoding delimiter decimal skip names"),
    DICTIONARY("a Stata dictionary", "encoding"),
    STATA("a Stata file", "encoding"),
    R("an R file", "encoding object"),
    SAS("a SAS file", "encoding"),
    SPSS("an SPSS file", "encoding"),
    EXCEL("a workbook", "decimal skip names sheet"),
    PARQUET("a Parquet file", "");

    final String description;
    final String options;

    Format(String description, String options) {
      this.description = description;
      this.options = options;
    }
  }

  private final ReadOptions options;
  private final Remarks remarks;
  private final long mostExpanded;
  private boolean zipped;

  private DataFiles(ReadOptions options, Remarks remarks, long size) {
    this.options = options;
    this.remarks = remarks;
    this.mostExpanded =
        Math.min(MOST_BYTES, Math.max(Limits.FREE_EXPANSION, Limits.EXPANSION * size));
  }

  /** Reads a file to estimate from. Anything wrong with its content is a {@link DataException}. */
  public static Dataset read(Path file, ReadOptions options) throws IOException {
    return read(file, options, new Remarks(false));
  }

  /**
   * Reads a file to look at: a column with stray words is text with a warning, and not an error.
   */
  public static Dataset inspect(Path file, ReadOptions options) throws IOException {
    return read(file, options, new Remarks(true));
  }

  private static Dataset read(Path file, ReadOptions options, Remarks remarks) throws IOException {
    long size = Files.size(file);
    if (size > MOST_BYTES) {
      throw new DataException("The file is larger than the limit of %d GB.", MOST_BYTES >> 30);
    }
    Table table;
    try {
      table =
          new DataFiles(options, remarks, size)
              .unwrap(() -> Files.newInputStream(file), Optional.of(file), 0);
    } catch (EOFException e) {
      throw new DataException(
          e, "The file ends too early: it was cut short, or is damaged. Get a fresh copy.");
    } catch (DataException | FileSystemException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The libraries for archives and Excel report damage in many ways.
      throw new DataException(
          e,
          "The file is damaged (%s). Get a fresh copy.",
          Objects.requireNonNullElse(e.getMessage(), "it cannot be parsed"));
    }
    Table cleaned = MissingCodes.apply(table, options);
    MissingCodes.warnOfSurveyCodes(cleaned, options, remarks);
    return new Dataset(cleaned, remarks.labels(), remarks.warnings());
  }

  /** Takes off layers of compression and archives. Only the outermost has a file. */
  private Table unwrap(ByteSource source, Optional<Path> file, int layer) throws IOException {
    if (layer > MOST_LAYERS) {
      throw new DataException(
          "The file has archives within archives, more than %d deep. Unpack it first.",
          MOST_LAYERS);
    }
    byte[] head = source.head(HEAD_BYTES);
    Optional<ByteSource> expanded = Compression.expand(source, head, mostExpanded);
    if (expanded.isPresent()) {
      return verified(expanded.get(), unwrap(expanded.get(), Optional.empty(), layer + 1));
    }
    if (!HexFormat.of().formatHex(head).matches("504b0(304|506).*")) {
      return parse(detect(head), source, file);
    }
    try (ZipArchive zip = new ZipArchive(source, file, mostExpanded)) {
      if (zip.isWorkbook()) {
        zip.check();
        return parse(Format.EXCEL, source, file);
      }
      String name = zipped ? zip.choose("") : zip.choose(options.member());
      zipped = true;
      Table table =
          verified(zip.member(name), unwrap(zip.member(name), Optional.empty(), layer + 1));
      Optional<ByteSource> codebook = zip.codebook(name);
      if (codebook.isPresent()) {
        Codebook.read(codebook.get(), remarks.labels());
      }
      return table;
    }
  }

  /** A checksum comes at the end, which only the readers of text and of R are sure to reach. */
  private Table verified(ByteSource source, Table table) throws IOException {
    if (!Set.of(Format.TEXT, Format.DICTIONARY, Format.R)
        .contains(detect(source.head(HEAD_BYTES)))) {
      try (InputStream in = source.open()) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    return table;
  }

  private static Format detect(byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    if (start.startsWith("\u00D0\u00CF\u0011\u00E0")) {
      throw new DataException(
          "This is an old .xls workbook, or one with a password. Save it as a plain .xlsx or .csv.");
    }
    if (start.startsWith("HEADER RECORD*******LIB")) {
      throw new DataException(
          "This is a SAS transport file, which Roy does not read. Convert it to .sas7bdat or .dta.");
    }
    if (start.matches("(?is)(\u00EF\u00BB\u00BF)?\\s*<(!doctype html|html).*")
        || start.startsWith("version https://git-lfs")) {
      throw new DataException(
          "This is a web page or a Git LFS pointer, and not the data. Download the file itself.");
    }
    Map<Format, Boolean> signs = new EnumMap<>(Format.class);
    signs.put(Format.DICTIONARY, StataDictionary.recognises(head));
    signs.put(Format.STATA, StataHeader.recognises(head));
    signs.put(Format.R, RReader.recognises(head));
    signs.put(Format.SAS, SasReader.recognises(head));
    signs.put(Format.SPSS, start.matches("(?s)\\$FL[23].*"));
    signs.put(Format.PARQUET, start.matches("(?s)PAR1[\\x00-\\x08\\x0E-\\x1F].*"));
    return signs.entrySet().stream()
        .filter(Map.Entry::getValue)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(Format.TEXT);
  }

  private Table parse(Format format, ByteSource source, Optional<Path> file) throws IOException {
    for (String option : options.given()) {
      if (option.equals("member") ? !zipped : !format.options.contains(option)) {
        remarks.warn(
            "The option "
                + option
                + " has no effect, because the file is "
                + format.description
                + ".");
      }
    }
    return switch (format) {
      case TEXT -> DelimitedReader.read(source, options, remarks);
      case DICTIONARY -> StataDictionary.read(source, options, remarks);
      case STATA -> StataReader.read(source, options, remarks);
      case R -> RReader.read(source, options, remarks);
      case SAS -> SasReader.read(source, options, remarks);
      case SPSS -> SpssReader.read(source, options, remarks);
      case EXCEL -> ExcelReader.read(source, options, remarks);
      case PARQUET -> ParquetReader.read(source, file, remarks);
    };
  }
}
