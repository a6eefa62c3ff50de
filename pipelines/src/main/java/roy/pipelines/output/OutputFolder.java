package roy.pipelines.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.AtomicFiles;
import roy.data.DataException;
import roy.data.RecordFields;
import roy.data.Sha256;
import roy.data.Table;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyPaths;
import roy.provenance.CodeFingerprint;
import roy.provenance.StageRun;
import roy.provenance.StoredResult;
import roy.reports.Pages;
import roy.reports.Rendered;
import roy.reports.Templates;
import roy.stages.report.AssembleReport;

/**
 * A study's output folder. A hidden file in it lists what Roy wrote, so that Roy removes its own
 * outdated files and never anything else.
 */
public final class OutputFolder {
  private static final String RECORD = ".roy-files";
  private static final String SIGNATURE = "<!-- ";
  private static final String REPORT = "report.html";
  private static final String RUN = "run.json";

  /** Begins a line of the record that gives the index a finding or a figure. */
  private static final String LEAD = "lead/";

  private static final Pattern OWN_PATH =
      Pattern.compile("((tables|figures)/)?[^/\\\\]+\\.(html|csv|tex|svg|pdf|docx)");

  private final Path out;
  private final Path folder;
  private final Study study;

  public OutputFolder(Path out, Study study) {
    this.out = out;
    this.folder = out.resolve(study.name());
    this.study = study;
  }

  public Path report() {
    return folder.resolve(REPORT);
  }

  /** Makes the files those of this report. The contents are only read if some file is not right. */
  public void publish(StoredResult report, Table manifest, Supplier<Table> contents)
      throws IOException {
    List<String> paths = manifest.texts("path");
    List<Integer> wrong = new ArrayList<>();
    for (int row = 0; row < paths.size(); row++) {
      Path file = folder.resolve(paths.get(row));
      if (!Files.isRegularFile(file) || !Sha256.of(file).equals(manifest.text("sha256", row))) {
        wrong.add(row);
      }
    }
    Table files = wrong.isEmpty() ? manifest : contents.get();
    keepOnly(
        Stream.concat(
                paths.stream(),
                manifest.texts(AssembleReport.LEAD).stream()
                    .filter(lead -> !lead.isEmpty())
                    .map(lead -> LEAD + lead.replaceAll("\\R", " ")))
            .toList(),
        true);
    for (int row : wrong) {
      AtomicFiles.write(
          folder.resolve(paths.get(row)),
          Rendered.bytes(paths.get(row), files.text("content", row)));
    }
    Map<String, String> hashes = new TreeMap<>();
    IntStream.range(0, paths.size())
        .forEach(row -> hashes.put(paths.get(row), manifest.text("sha256", row)));
    record(report.hash(), hashes);
  }

  private void record(String report, Map<String, String> hashes) throws IOException {
    new OutputRecord(
            StudyPaths.relative(StudyPaths.real(folder), ownFile()),
            study.overrides().inWords(),
            report,
            hashes)
        .write(folder);
  }

  private Path ownFile() throws IOException {
    return StudyPaths.real(study.file().toAbsolutePath().resolveSibling(""))
        .resolve(String.valueOf(study.file().getFileName()));
  }

  /** Another study file of the same name that has written here, and is still there. */
  private Optional<Path> otherOwner() throws IOException {
    Path real = StudyPaths.real(folder);
    Path own = ownFile();
    return OutputRecord.read(folder)
        .map(found -> real.resolve(found.study()).normalize())
        .filter(owner -> !owner.equals(own) && Files.exists(owner));
  }

  /** Refuses to go on if the folder is another study's. */
  public void requireOwn() throws IOException {
    Optional<Path> owner = otherOwner();
    if (owner.isPresent()) {
      throw new DataException(
          "%s holds the outputs of %s, which has the same name as %s. Rename one, or give this one its own folder with --out.",
          folder, owner.get(), study.file());
    }
  }

  /** Why the files are not those of this report and these samples; empty if they are. */
  public Optional<String> whyNotCurrent(StoredResult report, Map<String, StoredResult> results)
      throws IOException {
    Optional<OutputRecord> found = OutputRecord.read(folder);
    if (otherOwner().isPresent()) {
      return Optional.of("they are those of " + otherOwner().get());
    }
    if (found.isEmpty() || found.get().report().isEmpty()) {
      return Optional.of("no finished run has written them");
    }
    if (!found.get().report().equals(report.hash())) {
      String variant = found.get().variant();
      return Optional.of(
          variant.equals(study.overrides().inWords())
              ? "they are another run's"
              : "they were made with " + (variant.isEmpty() ? "no profile or setting" : variant));
    }
    for (Map.Entry<String, String> file : found.get().files().entrySet()) {
      Path path = folder.resolve(file.getKey());
      if (!Files.isRegularFile(path) || !Sha256.of(path).equals(file.getValue())) {
        return Optional.of(file.getKey() + " was edited or deleted");
      }
    }
    return SampleExports.firstWrong(folder, study.exports(), results)
        .map(path -> path + " was edited or deleted");
  }

  /** Removes the results, which no longer match the study, and says why in the report's place. */
  public void withdraw(List<String> reasons) throws IOException {
    AtomicFiles.update(report(), Pages.notCurrent(study.title(), reasons));
    keepOnly(List.of(REPORT), false);
    record("", Map.of());
  }

  /**
   * For a run that starts to compute: if it is interrupted, nothing of the last one may pass for
   * its results.
   */
  public void start() throws IOException {
    if (Files.exists(folder.resolve(RECORD))) {
      withdraw(List.of("A run has started, and has not ended."));
      Files.deleteIfExists(folder.resolve(RUN));
    }
  }

  /**
   * Lists a study that has no report yet in the index, so that a reader sees what is still to come.
   */
  public void announce() throws IOException {
    if (!Files.exists(folder.resolve(RECORD)) && !Files.exists(report())) {
      withdraw(
          List.of("The study has not been run yet. It is among those of a run that has started."));
    }
  }

  /**
   * For a study that could not start: replaces its report, if it has one, and leaves the other
   * files.
   */
  public void markOutdated(List<String> reasons) throws IOException {
    if (Files.exists(folder.resolve(RECORD)) && otherOwner().isEmpty()) {
      AtomicFiles.update(report(), Pages.notCurrent(study.title(), reasons));
      keepOnly(written(), false);
    }
  }

  public void writeRun(List<StageRun> stages, int threads) throws IOException {
    List<Map<String, Object>> rows =
        stages.stream()
            .map(
                s ->
                    Json.object(
                        "name",
                        s.name(),
                        "phase",
                        s.phase(),
                        "status",
                        s.status().label(),
                        "reason",
                        s.reason(),
                        "key",
                        s.key(),
                        "result_hash",
                        s.resultHash(),
                        "seconds",
                        Math.rint(1000 * s.seconds()) / 1000))
            .toList();
    Map<String, Object> host =
        Json.object(
            "java",
            Runtime.version().toString(),
            "os",
            System.getProperty("os.name") + " " + System.getProperty("os.arch"),
            "threads",
            threads);
    AtomicFiles.update(
        folder.resolve(RUN),
        Json.write(
                Json.object(
                    "study",
                    study.name(),
                    "profile",
                    study.overrides().profile(),
                    "settings",
                    study.overrides().assignments(),
                    "files",
                    study.files().values().stream()
                        .map(
                            file ->
                                Json.object(
                                    "name",
                                    file.name(),
                                    "path",
                                    file.found().toAbsolutePath().toString(),
                                    "sha256",
                                    file.hash()))
                        .toList(),
                    "finished",
                    Instant.now().toString(),
                    "host",
                    host,
                    "stages",
                    rows),
                true)
            + "\n");
  }

  private List<String> written() throws IOException {
    return lines(folder).stream().skip(3).filter(OWN_PATH.asMatchPredicate()).toList();
  }

  private static List<String> lines(Path folder) throws IOException {
    Path record = folder.resolve(RECORD);
    return Files.isRegularFile(record)
        ? new String(Files.readAllBytes(record), StandardCharsets.UTF_8).lines().toList()
        : List.of();
  }

  private void keepOnly(List<String> paths, boolean current) throws IOException {
    for (String path : written()) {
      if (!paths.contains(path)) {
        Files.deleteIfExists(folder.resolve(path));
      }
    }
    String header =
        study.title().replaceAll("\\R", " ")
            + "\n"
            + (current ? "current" : "outdated")
            + "\n"
            + (study.simulated() ? "simulated" : "real")
            + "\n";
    AtomicFiles.update(folder.resolve(RECORD), header + String.join("\n", paths) + "\n");
    writeIndex();
  }

  private void writeIndex() throws IOException {
    List<Pages.Entry> entries = new ArrayList<>();
    try (Stream<Path> folders = Files.list(out)) {
      for (Path other : folders.sorted().toList()) {
        List<String> lines = lines(other);
        if (lines.size() >= 3) {
          entries.add(
              new Pages.Entry(
                  String.valueOf(other.getFileName()),
                  lines.get(0),
                  lines.get(1).equals("current"),
                  lines.get(2).equals("simulated"),
                  lead(lines, "finding/"),
                  lead(lines, "figure/")));
        }
      }
    }
    // The page ends with a hash of itself and of what it shows, which spares an idle run from
    // loading Freemarker.
    Path index = out.resolve("index.html");
    Sha256 shown = new Sha256();
    entries.forEach(
        entry -> RecordFields.of(entry).values().forEach(value -> shown.add(value.toString())));
    Templates.ofIndex()
        .forEach(template -> shown.add(CodeFingerprint.ofResource(Pages.class, template)));
    String content = shown.hex();
    UnaryOperator<String> signed =
        page -> page + SIGNATURE + new Sha256().add(content).add(page).hex() + " -->\n";
    String old =
        Files.isRegularFile(index)
            ? new String(Files.readAllBytes(index), StandardCharsets.UTF_8)
            : "";
    if (!old.equals(signed.apply(old.substring(0, Math.max(0, old.lastIndexOf(SIGNATURE)))))) {
      AtomicFiles.update(index, signed.apply(Pages.index(entries)));
    }
  }

  private static String lead(List<String> lines, String kind) {
    return lines.stream()
        .skip(3)
        .filter(line -> line.startsWith(LEAD + kind))
        .map(line -> line.substring((LEAD + kind).length()))
        .findFirst()
        .orElse("");
  }
}
