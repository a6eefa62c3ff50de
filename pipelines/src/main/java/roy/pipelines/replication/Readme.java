package roy.pipelines.replication;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Labels;
import roy.data.Numbers;
import roy.data.TableDigest;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.lock.Lock;
import roy.pipelines.output.Json;
import roy.pipelines.study.Authorship;
import roy.pipelines.study.SourceFile;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.provenance.History;
import roy.provenance.Host;
import roy.provenance.Store;
import roy.reports.Pages;
import roy.reports.Rendered;
import roy.stages.clean.RunScript;
import roy.stages.clean.ScriptOutput;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.method.Sample;
import roy.stages.report.AssembleReport;

/**
 * Gathers the facts of a package's README, whose sections are those of the Social Science Data
 * Editors' template.
 */
final class Readme {
  /**
   * A file of data. {@code place} is where it is in the package, or where a replicator must put it.
   */
  record Dataset(
      String name,
      String place,
      boolean withheld,
      String citation,
      String licence,
      String url,
      String obtain,
      String hash,
      String size,
      List<List<String>> variables) {}

  /** A table or a figure. */
  record Item(String file, String title, String counterpart, String stages) {}

  private final Study study;
  private final StudyFile.Overrides overrides;
  private final Inputs inputs;
  private final Contents contents;
  private final Platform platform;
  private final Store store;

  Readme(Study study, Inputs inputs, Contents contents, Platform platform, Store store) {
    this.study = study;
    this.overrides = study.overrides();
    this.platform = platform;
    this.store = store;
    this.inputs = inputs;
    this.contents = contents;
  }

  List<String> missing() {
    Authorship about = study.authorship();
    Map<String, Boolean> items = new LinkedHashMap<>();
    items.put("the authors (`package.authors`)", about.authors().isEmpty());
    items.put("the date of publication (`package.date`)", about.date().isEmpty());
    items.put("the package's licence (`package.licence`)", about.licence().isEmpty());
    items.put(
        "the statement of the right to use and to share the data (`package.rights`)",
        about.rights().isEmpty());
    items.put("what the study is about (`description`)", study.report().description().isBlank());
    for (SourceFile file : study.files().values()) {
      items.put(
          "the citation of " + file.source() + " (`data." + file.source() + ".citation`)",
          file.citation().isEmpty());
      items.put(
          "the terms of use of " + file.source() + " (`data." + file.source() + ".licence`)",
          file.licence().isEmpty());
      items.put(
          "how to obtain " + file.source() + " (`data." + file.source() + ".obtain`)",
          file.restricted() && file.obtain().isEmpty());
    }
    items.put(
        "the versions of the programs and packages that the scripts use (`package.software`)",
        about.software().isEmpty()
            && study.scripts().stream()
                .anyMatch(
                    step ->
                        !(step.stage() instanceof RunScript script
                            && script.command().get(0).matches(".*(Rscript|python).*"))));
    return items.entrySet().stream().filter(Map.Entry::getValue).map(Map.Entry::getKey).toList();
  }

  private Dataset dataset(SourceFile file, RunOutcome outcome) {
    TableDigest data = outcome.result(file.name()).tables().get(Sample.DATA);
    return new Dataset(
        file.name(),
        inputs.placeOf(file),
        inputs.isWithheld(file),
        file.citation(),
        file.licence(),
        file.url(),
        file.obtain(),
        file.hash(),
        data == null
            ? "a codebook"
            : (inputs.isWithheld(file) ? "" : Numbers.count(data.rows(), "row") + ", ")
                + Numbers.count(data.columns().size(), "column"),
        data == null || !inputs.isWithheld(file)
            ? List.of()
            : variables(
                data, Labels.from(store.read(outcome.result(file.name()).table(Sample.LABELS)))));
  }

  private static List<List<String>> variables(TableDigest data, Labels labels) {
    return data.columns().stream()
        .map(
            column ->
                List.of(
                    column.name(), column.type().label(), labels.column(column.name()).orElse("")))
        .toList();
  }

  private List<Item> items(List<Rendered> exhibits) {
    Map<String, Item> items = new LinkedHashMap<>();
    for (Rendered exhibit : exhibits) {
      exhibit.files().keySet().stream()
          .filter(path -> !path.endsWith(".csv"))
          .forEach(
              path ->
                  items.put(
                      path,
                      new Item(
                          path,
                          exhibit.title() + (exhibit.simulated() ? " (simulated data)" : ""),
                          exhibit.counterpart(),
                          String.join(", ", exhibit.stages()))));
    }
    contents.hashes().keySet().stream()
        .filter(path -> path.startsWith(ReplicationPackage.EXHIBITS) && path.endsWith(".tex"))
        .map(path -> path.substring(ReplicationPackage.EXHIBITS.length()))
        .forEach(
            path ->
                items.putIfAbsent(
                    path,
                    new Item(
                        path,
                        path.contains("/")
                            ? "Estimates beside published or true values"
                            : "Numbers quoted in the text",
                        "",
                        Step.REPORT)));
    return List.copyOf(items.values());
  }

  String render(
      String lock, String flags, List<Rendered> exhibits, RunOutcome outcome, History.Cost cost) {
    Map<String, Object> facts =
        Json.object(
            "title",
            study.title(),
            "description",
            study.report().description().strip(),
            "about",
            study.authorship(),
            "missing",
            missing(),
            "file",
            String.valueOf(study.file().getFileName()),
            "name",
            study.name(),
            "lock",
            lock,
            "flags",
            flags,
            "profile",
            overrides.profile(),
            "settings",
            inputs.settings(),
            "version",
            Study.ROY_VERSION,
            "datasets",
            study.files().values().stream().map(file -> dataset(file, outcome)).toList(),
            "simulated",
            study.report().sources().stream()
                .filter(AssembleReport.Source::simulated)
                .map(AssembleReport.Source::name)
                .toList(),
            "programs",
            inputs.programs(),
            "commands",
            study.scripts().stream()
                .flatMap(
                    step ->
                        step.stage() instanceof RunScript script
                            ? script.command().stream().limit(1)
                            : Stream.empty())
                .distinct()
                .toList(),
            "seed",
            Long.toString(study.seed()),
            "random",
            study.steps().stream().filter(step -> step.stage().isRandom()).map(Step::name).toList(),
            "phases",
            Stream.of(Phase.values())
                .map(
                    phase ->
                        List.of(
                            phase.label(),
                            Lock.stepsOf(study).stream()
                                .filter(step -> step.phase() == phase)
                                .map(Step::name)
                                .collect(Collectors.joining(", "))))
                .filter(row -> !row.get(1).isEmpty())
                .toList(),
            "items",
            items(exhibits));
    facts.putAll(
        Json.object(
            "seconds",
            Numbers.count(Math.ceil(cost.seconds()), "second"),
            "unmeasured",
            cost.unmeasured(),
            "platform",
            platform.label(),
            "minCell",
            Numbers.count(study.minCell()),
            "software",
            study.scripts().stream()
                .flatMap(
                    step ->
                        Stream.ofNullable(
                            outcome.result(step.name()).tables().get(ScriptOutput.SOFTWARE)))
                .flatMap(table -> store.read(table).texts("version").stream())
                .distinct()
                .toList(),
            "hosts",
            cost.hosts().stream()
                .map(
                    host ->
                        host.system()
                            + " with "
                            + Numbers.count(host.cores(), "core")
                            + " and Java "
                            + host.java())
                .distinct()
                .toList(),
            "memory",
            Numbers.bytes(cost.hosts().stream().mapToLong(Host::peakBytes).max().orElse(0)),
            "store",
            Numbers.bytes(cost.hosts().stream().mapToLong(Host::storeBytes).max().orElse(0)),
            "size",
            Numbers.bytes(contents.hashes().keySet().stream().mapToLong(contents::bytes).sum())));
    return Pages.packageReadme(facts);
  }
}
