package roy.pipelines.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.stages.clean.ReadCodebook;
import roy.stages.clean.ReadSource;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.method.Sample;
import roy.stages.options.Options;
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

  SourcePlanner(Path study, Map<String, Method> methods, DataPath dataPath, PlanDraft draft) {
    this.study = study;
    this.methods = methods;
    this.dataPath = dataPath;
    this.draft = draft;
  }

  /** Empty if the source has errors. The caller adds the step to the draft. */
  Optional<Step> plan(String name, Options options) {
    String citation = options.text("citation", "");
    return options.has("simulate")
        ? simulated(name, options, citation)
        : read(name, options, citation);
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

  private Optional<Step> read(String name, Options options, String citation) {
    ReadSource read = new ReadSource(SourceOptions.reading(options), labels(options));
    String licence = options.text("licence", "");
    options.has("codebook");
    options.has("obtain");
    Optional<SourceFile> located = SourceOptions.locate(name, options, study, dataPath);
    if (located.isEmpty()) {
      return Optional.empty();
    }
    SourceFile file = located.get();
    files.put(name, file);
    List<String> details =
        Stream.of(
                licence.isEmpty() ? "" : "Licence: " + licence,
                file.restricted() ? "Access is restricted." : "",
                file.url(),
                "SHA-256 " + file.hash())
            .filter(detail -> !detail.isEmpty())
            .toList();
    credits.add(new AssembleReport.Source(name, false, citation, details));
    return Optional.of(
        new Step(name, Phase.CLEAN, read, codebook(file, options), file.found(), options.place()));
  }

  /**
   * The input with a codebook's labels, if the source has one. A stage of its own puts that file in
   * a key.
   */
  private Map<String, Input> codebook(SourceFile source, Options options) {
    Optional<SourceFile> file = SourceOptions.codebook(source, options, study, dataPath);
    if (file.isEmpty()) {
      return Map.of();
    }
    files.put(file.get().name(), file.get());
    Step step =
        new Step(
            file.get().name(),
            Phase.CLEAN,
            new ReadCodebook(),
            Map.of(),
            file.get().found(),
            options.place("codebook"));
    return Map.of(Sample.LABELS, draft.add(step).table(Sample.LABELS));
  }

  /** The labels that a source or a sample gives its columns. */
  static Map<String, String> labels(Options options) {
    Options table = options.table("labels");
    Map<String, String> labels = new TreeMap<>();
    table.keys().forEach(column -> labels.put(column, table.text(column, "")));
    return labels;
  }
}
