package roy.data.read;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Spool;
import roy.data.Table;
import roy.data.layout.Layout;

/** Reads a data file of any supported format. */
public final class DataFiles {
  /** The size of the largest file that is read, before or after expansion. */
  public static final long MOST_BYTES = 64L << 30;

  private static final int MOST_LAYERS = 4;

  private final ReadOptions options;
  private final Remarks remarks;
  private final long mostExpanded;
  private Optional<Layout> layout;
  private boolean archived;

  private DataFiles(ReadOptions options, Optional<Layout> layout, Remarks remarks, long size) {
    this.options = options;
    this.layout =
        options.positions().isEmpty() ? layout : Optional.of(Layout.of(options.positions()));
    this.remarks = remarks;
    this.mostExpanded = Limits.expanded(size);
  }

  /** Reads a file to estimate from. Anything wrong with its content is a {@link DataException}. */
  public static Dataset read(Path file, ReadOptions options) throws IOException {
    return read(file, options, Optional.empty());
  }

  /** Likewise, with what a codebook says about it. */
  public static Dataset read(Path file, ReadOptions options, Optional<Layout> layout)
      throws IOException {
    return read(file, options, layout, new Remarks(false));
  }

  /**
   * Reads a file to look at: a column with stray words is text with a warning, and not an error.
   */
  public static Dataset inspect(Path file, ReadOptions options, Optional<Layout> layout)
      throws IOException {
    return read(file, options, layout, new Remarks(true));
  }

  private static Dataset read(
      Path file, ReadOptions options, Optional<Layout> layout, Remarks remarks) throws IOException {
    long size = Files.size(file);
    if (size > MOST_BYTES) {
      throw new DataException("The file is larger than the limit of %d GB.", MOST_BYTES >> 30);
    }
    Table table;
    try {
      table =
          new DataFiles(options, layout, remarks, size)
              .unwrap(() -> Files.newInputStream(file), Optional.of(file), 0);
    } catch (EOFException e) {
      throw new DataException(
          e, "The file ends too early, as if it was cut short. Get a fresh copy.");
    } catch (DataException | FileSystemException | Spool.Unusable e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The libraries for archives and workbooks report damage in many ways.
      throw new DataException(
          e,
          "Roy cannot read the file (%s). %s",
          Objects.requireNonNullElse(e.getMessage(), "it cannot be parsed"),
          BinaryInput.ADVICE);
    }
    Table cleaned = MissingCodes.apply(table, options);
    MissingCodes.warnOfSurveyCodes(cleaned, options, remarks);
    Labels labels = new Labels();
    for (String name : cleaned.names()) {
      layout.ifPresent(known -> labels.copy(known.labels(), name, name));
      labels.copy(remarks.labels(), name, name);
    }
    return new Dataset(cleaned, labels, remarks.warnings());
  }

  /** Takes off layers of compression and archives. Only the outermost has a file. */
  private Table unwrap(ByteSource source, Optional<Path> file, int layer) throws IOException {
    if (layer > MOST_LAYERS) {
      throw new DataException(
          "The file has archives within archives, more than %d deep. Unpack it first.",
          MOST_LAYERS);
    }
    byte[] head = source.head(Format.HEAD_BYTES);
    Optional<ByteSource> expanded = Compression.expand(source, head, mostExpanded);
    if (expanded.isPresent()) {
      return verified(expanded.get(), layer);
    }
    boolean zip = new String(head, StandardCharsets.ISO_8859_1).matches("(?s)PK(\3\4|\5\6).*");
    if (!zip && !TarArchive.recognises(head)) {
      return parse(Format.of(head), source, file);
    }
    try (Archive archive =
        zip ? new ZipArchive(source, file, mostExpanded) : new TarArchive(source, mostExpanded)) {
      Optional<String> document = XlsxWorkbook.mainPart(archive);
      if (document.isPresent()) {
        return workbook(archive, document.get());
      }
      String name = archive.choose(archived ? "" : options.member());
      archived = true;
      layout = layout.isPresent() ? layout : archive.layout(name, remarks);
      Table table = verified(archive.member(name), layer);
      Optional<ByteSource> codebook = archive.codebook(name);
      if (codebook.isPresent()) {
        Codebook.read(codebook.get(), remarks.labels());
      }
      return table;
    }
  }

  /**
   * Reads an inner layer. A checksum comes at its end, which only the readers of text are sure to
   * reach.
   */
  private Table verified(ByteSource source, int layer) throws IOException {
    Table table = unwrap(source, Optional.empty(), layer + 1);
    byte[] head = source.head(Format.HEAD_BYTES);
    if (new String(head, StandardCharsets.ISO_8859_1).contains("\0") && !RReader.recognises(head)) {
      try (InputStream in = source.open()) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    return table;
  }

  private Table workbook(Archive archive, String main) throws IOException {
    if (main.matches("(word|ppt)/.*|.*\\.bin")) {
      throw new DataException(
          "This is %s, which Roy does not read. Save its table as .xlsx or .csv.",
          main.endsWith(".bin") ? "a binary workbook (.xlsb)" : "a Word or PowerPoint document");
    }
    checkOptions(Format.XLSX);
    archive.check(mostExpanded);
    return SheetReader.read(new XlsxWorkbook(archive, main), options, remarks);
  }

  private void checkOptions(Format format) {
    for (String option : options.given()) {
      if (option.equals("member") ? !archived : !format.takes(option)) {
        remarks.warn(
            "The option "
                + option
                + " has no effect, because the file is "
                + format.description
                + ".");
      }
    }
  }

  private Table parse(Format found, ByteSource source, Optional<Path> file) throws IOException {
    boolean described =
        found == Format.TEXT
            && layout.isPresent()
            && (!options.positions().isEmpty()
                || !FixedWidthReader.hasHeader(source, layout.get()));
    Format format = described ? Format.FIXED_WIDTH : found;
    checkOptions(format);
    if (!described) {
      layout.ifPresent(
          known ->
              known.names().forEach(name -> remarks.labels().copy(known.labels(), name, name)));
    }
    return switch (format) {
      case TEXT -> DelimitedReader.read(source, options, remarks);
      case FIXED_WIDTH ->
          FixedWidthReader.read(
              source,
              layout.orElseThrow(),
              options.skip() >= 0 ? options.skip() : layout.orElseThrow().skip(),
              options,
              remarks);
      case DICTIONARY -> FixedWidthReader.readDictionary(source, options, remarks);
      case STATA -> StataReader.read(source, options, remarks);
      case R -> RReader.read(source, options, remarks);
      case SAS -> SasReader.read(source, options, remarks);
      case TRANSPORT -> TransportReader.read(source, options, remarks);
      case SPSS -> SpssReader.read(source, options, remarks);
      case XLS -> XlsWorkbook.read(source, options, remarks);
      case XLSX -> throw new IllegalStateException("a workbook is an archive");
      case PARQUET -> ParquetReader.read(source, file, options, remarks);
    };
  }
}
