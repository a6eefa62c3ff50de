package roy.pipelines.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.data.read.ReadOptions;
import roy.stages.clean.Expectations;
import roy.stages.clean.ReadCodebook;
import roy.stages.clean.ReadSource;
import roy.stages.clean.StackFiles;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.options.Problems;
import roy.stages.report.AssembleReport;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.SimulateCovariates;

/** Plans the reading or the simulation of a study's sources, and notes their files and credits. */
final class SourcePlanner {
  private static final String COVARIATES = "covariates";

  private final Path study;
  private final Map<String, Method> methods;
  private final DataPath dataPath;
  private final PlanDraft draft;

  final Map<String, SourceFile> files = new LinkedHashMap<>();
  final List<AssembleReport.Source> credits = new ArrayList<>();
  private final List<SourceFile> guesses = new ArrayList<>();

  SourcePlanner(Path study, Map<String, Method> methods, DataPath dataPath, PlanDraft draft) {
    this.study = study;
    this.methods = methods;
    this.dataPath = dataPath;
    this.draft = draft;
  }

  /** Adds its steps to the draft. Empty if the source has errors. */
  Optional<Sample> plan(String name, Options options) {
    String citation = options.text("citation", "");
    return options.has("simulate")
        ? simulated(name, options, citation)
            .map(step -> new Sample(name, "data", List.of(draft.add(step))))
        : read(name, options, citation);
  }

  /** Whether any data of a sample is restricted. */
  boolean isRestricted(Sample sample) {
    return sample.sources().stream()
        .map(step -> files.get(step.name()))
        .anyMatch(file -> file != null && file.restricted());
  }

  /**
   * A file that was taken for its name alone cannot be the one that is meant, if another source has
   * it.
   */
  void refuseSharedGuesses(Problems problems) {
    for (SourceFile guess : guesses) {
      files.values().stream()
          .filter(
              other ->
                  other.found().equals(guess.found()) && !other.declared().equals(guess.declared()))
          .findFirst()
          .ifPresent(
              other ->
                  problems.error(
                      guess.place(),
                      guess.howToGet(study)
                          + " The only file of that name under ROY_DATA_PATH is "
                          + guess.found()
                          + ", which data."
                          + other.source()
                          + " reads."));
    }
  }

  private Optional<Step> simulated(String name, Options options, String citation) {
    List<String> known = Stream.concat(methods.keySet().stream(), Stream.of(COVARIATES)).toList();
    Optional<String> method =
        options.text("simulate").filter(named -> options.isOneOf("simulate", named, known));
    if (method.isEmpty()) {
      options.abandon();
      return Optional.empty();
    }
    Stage simulator =
        method
            .map(methods::get)
            .flatMap(own -> own.simulator(options))
            .orElseGet(() -> new SimulateCovariates(Covariates.read(options)));
    Access.read(options);
    if (options.has("path")) {
      options.error("path", "cannot stand beside simulate. Keep one of them.");
    }
    String origin =
        method.get().equals(COVARIATES)
            ? "Drawn as the study file says."
            : "Drawn by the simulator of the method " + method.get() + ".";
    credits.add(new AssembleReport.Source(name, true, citation, List.of(origin)));
    return Optional.of(new Step(name, Phase.CLEAN, simulator, Map.of(), null, options.place()));
  }

  private Optional<Sample> read(String name, Options options, String citation) {
    SourceLocator locator = new SourceLocator(name, options, study, dataPath);
    Optional<FileSet> set = FileSet.read(options, "path", study);
    boolean stacked = set.filter(FileSet::stacked).isPresent();
    ReadOptions reading = ReadingOptions.read(options, stacked);
    Expectations expectations = Expectations.read(options, Access.read(options).restricted());
    Map<String, String> labels = labels(options);
    String fileColumn = options.text("file_column", "file");
    if (!stacked) {
      options.noEffect("file_column", "the source is one file");
    }
    if (expectations.conditions().stream()
        .anyMatch(condition -> !condition.tables().required().isEmpty())) {
      options.error("expect", "reads another table, which only a sample's can.");
    }
    Stream.of("codebook", "obtain", "sha256", "url", "licence").forEach(options::has);
    List<SourceFile> located = set.map(locator::locate).orElse(List.of());
    if (located.isEmpty()) {
      return Optional.empty();
    }
    located.forEach(file -> files.put(file.name(), file));
    located.stream().filter(file -> locator.guessed.contains(file.found())).forEach(guesses::add);
    credits.add(new AssembleReport.Source(name, false, citation, details(located)));
    Optional<Map<String, Input>> shared =
        options.has("codebook") ? Optional.of(codebook(locator.codebook())) : Optional.empty();
    ReadSource read =
        stacked
            ? new ReadSource(reading, Map.of(), Expectations.NONE)
            : new ReadSource(reading, labels, expectations);
    List<Step> parts =
        located.stream()
            .map(
                file ->
                    draft.add(
                        new Step(
                            file.name(),
                            Phase.CLEAN,
                            read,
                            shared.orElseGet(() -> codebook(locator.codebookBeside(file))),
                            file.found(),
                            options.place())))
            .toList();
    if (stacked) {
      Map<String, Input> inputs = new TreeMap<>();
      Stream.of(Sample.DATA, Sample.LABELS)
          .forEach(
              table ->
                  inputs.putAll(
                      Input.numbered(
                          table, parts.stream().map(part -> part.table(table)).toList())));
      draft.add(
          new Step(
              name,
              Phase.CLEAN,
              new StackFiles(
                  parts.stream().map(part -> part.name().substring(name.length() + 1)).toList(),
                  fileColumn,
                  reading,
                  labels,
                  expectations),
              inputs,
              null,
              options.place()));
    }
    return Optional.of(new Sample(name, "data", parts));
  }

  private static List<String> details(List<SourceFile> located) {
    SourceFile first = located.get(0);
    Stream<String> hashes =
        located.stream()
            .flatMap(
                file ->
                    Stream.of(
                        file.url(),
                        (file.set().stacked() ? file.declared().getFileName() + ": " : "")
                            + "SHA-256 "
                            + file.hash()));
    return Stream.concat(
            Stream.of(
                first.licence().isEmpty() ? "" : "Licence: " + first.licence(),
                first.restricted() ? "Access is restricted." : ""),
            hashes)
        .filter(detail -> !detail.isEmpty())
        .toList();
  }

  /** The inputs from a codebook, if there is one. A stage of its own puts that file in a key. */
  private Map<String, Input> codebook(Optional<SourceFile> file) {
    if (file.isEmpty()) {
      return Map.of();
    }
    files.put(file.get().name(), file.get());
    Step step =
        draft.add(
            new Step(
                file.get().name(),
                Phase.CLEAN,
                new ReadCodebook(),
                Map.of(),
                file.get().found(),
                file.get().place()));
    return Map.of(
        Sample.LABELS,
        step.table(Sample.LABELS),
        ReadCodebook.LAYOUT,
        step.table(ReadCodebook.LAYOUT));
  }

  /** The labels that a source or a sample gives its columns. */
  static Map<String, String> labels(Options options) {
    Options table = options.table("labels");
    Map<String, String> labels = new TreeMap<>();
    table.keys().forEach(column -> labels.put(column, table.text(column, "")));
    return labels;
  }
}
