package roy.pipelines.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import roy.data.AtomicFiles;
import roy.data.Labels;
import roy.data.Sha256;
import roy.pipelines.study.Export;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.method.Sample;

/**
 * Keeps the exported samples of a study in step with the store. A hidden file lists each with what
 * it was made from.
 */
public final class SampleExports {
  private static final String RECORD = ".roy-samples";

  private SampleExports() {}

  /** The path of the first export that is not what its sample's result gives. */
  static Optional<String> firstWrong(
      Path folder, List<Export> exports, Map<String, StoredResult> results) throws IOException {
    List<String> lines =
        Files.exists(folder.resolve(RECORD))
            ? Files.readAllLines(folder.resolve(RECORD))
            : List.of();
    for (Export export : exports) {
      Path file = folder.resolve(export.path());
      StoredResult result = results.get(export.sample().name());
      if (result == null
          || !Files.isRegularFile(file)
          || !lines.contains(export.path() + " " + result.hash() + " " + Sha256.of(file))) {
        return Optional.of(export.path());
      }
    }
    return Optional.empty();
  }

  /** A sample without a result loses its files. */
  public static void update(
      Path folder, List<Export> exports, Map<String, StoredResult> results, Store store)
      throws IOException {
    Path record = folder.resolve(RECORD);
    List<String> before = Files.exists(record) ? Files.readAllLines(record) : List.of();
    Map<String, String> lines = new TreeMap<>();
    for (Export export : exports) {
      StoredResult result = results.get(export.sample().name());
      if (result != null) {
        Path file = folder.resolve(export.path());
        String start = export.path() + " " + result.hash() + " ";
        if (!Files.isRegularFile(file) || !before.contains(start + Sha256.of(file))) {
          AtomicFiles.write(
              file,
              draft ->
                  export
                      .format()
                      .write(
                          store.read(result.table(Sample.DATA)),
                          Labels.from(store.read(result.table(Sample.LABELS))),
                          draft));
        }
        lines.put(export.path(), start + Sha256.of(file));
      }
    }
    for (String line : before) {
      String path = line.replaceFirst(" .*", "");
      if (!lines.containsKey(path) && path.matches("samples/[^/\\\\]+\\.(csv|parquet|dta)")) {
        Files.deleteIfExists(folder.resolve(path));
      }
    }
    if (lines.isEmpty()) {
      Files.deleteIfExists(record);
    } else {
      AtomicFiles.update(record, String.join("\n", lines.values()) + "\n");
    }
  }
}
