package roy.pipelines.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;
import roy.data.read.TextEncoding;
import roy.data.write.DataFormat;
import roy.stages.clean.CleanSample;
import roy.stages.clean.FillMissing;
import roy.stages.clean.ReadCodebook;
import roy.stages.clean.ReadSource;
import roy.stages.clean.RunScript;
import roy.stages.clean.SampleExhibits;
import roy.stages.clean.Sql;
import roy.stages.clean.SqlTables;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.formula.Formula;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.report.AssembleReport;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.SimulateCovariates;

/** Plans a study's sources and samples. */
final class CleaningPlanner {
  private final Path study;
  private final Map<String, Method> methods;
  private final DataPath dataPath;
  private final PlanDraft draft;

  /** By folded name. A source or sample with errors is declared, but not planned. */
  private final Map<String, Options> declared = new LinkedHashMap<>();

  private final Map<String, Sample> planned = new LinkedHashMap<>();
  private final Map<String, String> pendingSamples = new LinkedHashMap<>();
  private final List<String> inProgress = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  final Map<String, SourceFile> files = new LinkedHashMap<>();
  final List<Export> exports = new ArrayList<>();
  final List<AssembleReport.Source> credits = new ArrayList<>();

  CleaningPlanner(Path study, Map<String, Method> methods, DataPath dataPath, PlanDraft draft) {
    this.study = study;
    this.methods = methods;
    this.dataPath = dataPath;
    this.draft = draft;
  }

  void plan(Map<String, Options> sources, Map<String, Options> samples) {
    Stream.of(sources, samples)
        .forEach(kind -> kind.forEach((name, options) -> declared.put(Table.fold(name), options)));
    Stream.of(sources, samples).forEach(kind -> names.addAll(kind.keySet()));
    sources.forEach(this::source);
    samples.keySet().forEach(name -> pendingSamples.put(Table.fold(name), name));
    samples.keySet().forEach(name -> resolve(Table.fold(name)));
  }

  /** The source or sample that an option names. It is an error if none is declared. */
  Optional<Sample> named(Options options, String key, String name) {
    if (!declared.containsKey(Table.fold(name))) {
      options.error(
          key,
          "names \"" + name + "\", which is no source or sample." + Spelling.hint(name, names));
    }
    return resolve(Table.fold(name));
  }

  /**
   * Adds a section for each sample, and for each source that a model uses as it is or nothing
   * cleans.
   */
  void present() {
    boolean anySample =
        planned.values().stream().anyMatch(sample -> sample.kind().equals("sample"));
    declared.forEach(
        (name, options) -> {
          List<String> chosen = options.texts("describe");
          String by = options.text("describe_by", "");
          String title = options.text("title", "");
          List<DataFormat> formats = formats(options);
          Sample sample = planned.get(name);
          if (sample == null) {
            return;
          }
          formats.forEach(format -> exports.add(new Export(sample, format)));
          List<String> modelled =
              List.copyOf(
                  draft.columnUses().stream()
                      .filter(use -> use.sample().name().equals(sample.name()))
                      .map(PlanDraft.ColumnUse::column)
                      .collect(
                          Collectors.toMap(
                              Table::fold,
                              column -> column,
                              (first, later) -> first,
                              LinkedHashMap::new))
                      .values());
          Planner planner = new Planner(sample.name(), options, sample, this::named, draft);
          boolean cleaned = sample.kind().equals("sample");
          boolean asked = !(chosen.isEmpty() && by.isEmpty() && title.isEmpty());
          if (planner.isReported() && (cleaned || asked || !modelled.isEmpty() || !anySample)) {
            planner.uses(options, "describe", chosen);
            planner.uses(options, "describe_by", options.text("describe_by").stream().toList());
            List<String> columns = chosen.isEmpty() ? modelled : chosen;
            List<String> read =
                Stream.concat(columns.stream(), Stream.of(by))
                    .filter(column -> !columns.isEmpty() && !column.isEmpty())
                    .toList();
            Map<String, Input> inputs =
                new TreeMap<>(Map.of(Sample.DATA, sample.data().only(read)));
            if (cleaned && !options.has("method")) {
              inputs.put(CleanSample.SELECTION, Input.of(sample.name(), CleanSample.SELECTION));
              inputs.put(CleanSample.FILLED, Input.of(sample.name(), CleanSample.FILLED));
            }
            planner.present(
                (cleaned ? "Sample: " : "Data: ") + sample.name(),
                subject -> new SampleExhibits(subject, columns, by),
                inputs);
          }
        });
  }

  private void source(String name, Options options) {
    String citation = options.text("citation", "");
    if (options.has("simulate")) {
      Optional<Stage> simulator =
          options
              .text("simulate")
              .filter(
                  m ->
                      options.isOneOf(
                          "simulate",
                          m,
                          Stream.concat(methods.keySet().stream(), Stream.of("covariates"))
                              .toList()))
              .map(
                  m ->
                      Optional.ofNullable(methods.get(m))
                          .flatMap(method -> method.simulator(options))
                          .orElseGet(() -> new SimulateCovariates(Covariates.read(options))));
      if (simulator.isEmpty()) {

        options.abandon();
        return;
      }
      if (options.has("path")) {
        options.error("path", "cannot stand beside simulate. Keep one of them.");
      }
      credits.add(
          new AssembleReport.Source(
              name,
              true,
              citation,
              List.of(
                  options.is("simulate", "covariates")
                      ? "Drawn as the study file says."
                      : "Drawn by the simulator of the method "
                          + options.text("simulate", "")
                          + ".")));
      add(new Step(name, Phase.CLEAN, simulator.get(), Map.of(), null, options.place()));
      return;
    }
    ReadSource read = new ReadSource(SourceOptions.reading(options), labels(options));
    String licence = options.text("licence", "");
    options.has("codebook");
    options.has("obtain");
    SourceOptions.locate(name, options, study, dataPath)
        .ifPresent(
            file -> {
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
              add(
                  new Step(
                      name,
                      Phase.CLEAN,
                      read,
                      codebook(file, options),
                      file.found(),
                      options.place()));
            });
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

  private void add(Step source) {
    planned.put(
        Table.fold(source.name()), new Sample(source.name(), "data", List.of(draft.add(source))));
  }

  private static Map<String, String> labels(Options options) {
    Options table = options.table("labels");
    Map<String, String> labels = new TreeMap<>();
    table.keys().forEach(column -> labels.put(column, table.text(column, "")));
    return labels;
  }

  /** Plans a sample when it is first needed, so that samples may be written in any order. */
  private Optional<Sample> resolve(String folded) {
    String name = pendingSamples.remove(folded);
    if (name != null) {
      inProgress.add(folded);
      sample(name, Objects.requireNonNull(declared.get(folded)));
      inProgress.remove(folded);
    }
    return Optional.ofNullable(planned.get(folded));
  }

  private static List<DataFormat> formats(Options options) {
    List<String> known =
        Stream.of(DataFormat.values()).map(format -> Table.fold(format.name())).toList();
    return options.texts("export").stream()
        .distinct()
        .filter(word -> options.isOneOf("export", word, known))
        .map(word -> DataFormat.valueOf(word.toUpperCase(Locale.ROOT)))
        .toList();
  }

  /** A sample that a script makes from others. */
  private void script(String name, Options options) {
    options.isOneOf("method", options.text("method", ""), List.of(RunScript.METHOD));
    options.require("inputs");
    List<String> names = options.texts("inputs");
    names.stream()
        .filter(input -> inProgress.contains(Table.fold(input)))
        .forEach(
            input -> options.error("inputs", "names \"" + input + "\", which makes a circle."));
    Map<String, Sample> sources = new TreeMap<>();
    names.forEach(
        input -> named(options, "inputs", input).ifPresent(sample -> sources.put(input, sample)));
    Map<String, Input> inputs = new TreeMap<>();
    sources.forEach((input, sample) -> inputs.put(input, sample.data()));
    RunScript.read(options, draft, inputs.keySet())
        .filter(script -> inputs.size() == names.size())
        .ifPresent(
            script -> {
              draft.add(new Step(name, Phase.CLEAN, script, inputs, null, options.place()));
              planned.put(
                  Table.fold(name),
                  new Sample(
                      name,
                      "sample",
                      sources.values().stream()
                          .flatMap(sample -> sample.sources().stream())
                          .distinct()
                          .toList()));
            });
  }

  private void sample(String name, Options options) {
    if (options.has("method")) {
      script(name, options);
      return;
    }
    String key = options.has("sql_file") ? "sql_file" : "sql";
    if (options.has("sql_file") && options.has("sql")) {
      options.error("sql", "cannot stand beside sql_file. Keep one of them.");
    }
    Optional<Sql> query =
        options.parsed(key, text -> Sql.query(key.equals("sql") ? text : readSql(options)));
    List<Optional<Sample>> sources = new ArrayList<>();
    query.ifPresent(sql -> sources.addAll(tablesOf(sql, options, key)));
    List<CleanSample.Rule> rules = new ArrayList<>();
    for (Options rule : options.tables("keep")) {
      Optional<Sql> where = rule.parsed("where", Sql::expression);
      String label = rule.text("label", where.map(Sql::canonical).orElse(""));
      where.ifPresent(sql -> rules.add(new CleanSample.Rule(label, sql)));
      where.ifPresent(sql -> sources.addAll(tablesOf(sql, rule, "where")));
    }
    Map<String, String> labels = labels(options);
    String id = options.text("id", "");
    List<Formula> fill = FillMissing.read(options);
    if (query.isEmpty() || sources.contains(Optional.<Sample>empty())) {
      return;
    }
    Map<String, Input> inputs = new TreeMap<>();
    Map<String, Step> origins = new TreeMap<>();
    Set<String> tables = new TreeSet<>();
    for (Sample source : sources.stream().flatMap(Optional::stream).toList()) {
      tables.add(source.name());
      inputs.put(source.name(), source.data());
      inputs.put(CleanSample.labelsOf(source.name()), source.labels());
      source.sources().forEach(origin -> origins.put(origin.name(), origin));
    }
    draft.add(
        new Step(
            name,
            Phase.CLEAN,
            new CleanSample(query.get(), rules, List.copyOf(tables), labels, id, fill),
            inputs,
            null,
            options.place(key)));
    planned.put(Table.fold(name), new Sample(name, "sample", List.copyOf(origins.values())));
  }

  private List<Optional<Sample>> tablesOf(Sql sql, Options options, String key) {
    SqlTables tables = sql.tables();
    List<Optional<Sample>> sources = new ArrayList<>();
    for (String table : tables.required()) {
      if (inProgress.contains(table)) {
        options.error(
            key,
            "reads \""
                + table
                + "\", which makes a circle: "
                + String.join(
                    " reads ", inProgress.subList(inProgress.indexOf(table), inProgress.size()))
                + " reads "
                + table
                + ".");
      }
      sources.add(named(options, key, table));
    }
    tables.optional().stream()
        .filter(table -> declared.containsKey(table) && !inProgress.contains(table))
        .forEach(table -> sources.add(resolve(table)));
    return sources;
  }

  private String readSql(Options options) {
    draft.attach(options, "sql_file");
    Path file =
        SourceOptions.path(options, "sql_file", study)
            .orElseThrow(() -> new DataException("cannot be read."));
    try {
      return TextEncoding.readText(file);
    } catch (IOException e) {
      throw new DataException(
          e, "names %s, which %s.", file, Files.exists(file) ? "cannot be read" : "is not there");
    }
  }
}
