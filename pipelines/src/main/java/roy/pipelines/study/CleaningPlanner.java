package roy.pipelines.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;
import roy.data.read.TextEncoding;
import roy.stages.clean.CleanSample;
import roy.stages.clean.DeclaredJoin;
import roy.stages.clean.Expectations;
import roy.stages.clean.FillMissing;
import roy.stages.clean.RunScript;
import roy.stages.clean.Sql;
import roy.stages.clean.SqlTables;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.formula.Formula;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.survey.DeclaredDesign;

/** Plans a study's samples, each after the sources, samples and models that it reads. */
final class CleaningPlanner {
  private final Path study;
  private final PlanDraft draft;
  private final SourcePlanner reader;

  /** By folded name. A source or sample with errors is declared, but not planned. */
  private final Map<String, Options> declared = new LinkedHashMap<>();

  private final Map<String, Sample> planned = new LinkedHashMap<>();
  private final Map<String, String> pendingSamples = new LinkedHashMap<>();
  private final List<String> inProgress = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final Map<String, Declarations> declarations = new HashMap<>();

  /** By folded name: the models, and the planners of those that have been planned. */
  private final Set<String> models = new HashSet<>();

  private final List<String> unsettled = new ArrayList<>();

  private final Map<String, Planner> plannedModels = new HashMap<>();

  CleaningPlanner(Path study, PlanDraft draft, SourcePlanner reader) {
    this.reader = reader;
    this.study = study;
    this.draft = draft;
  }

  /** Plans the sources. A sample waits until it is needed, as it may read a model. */
  void declare(Map<String, Options> sources, Map<String, Options> samples, Set<String> modelNames) {
    modelNames.forEach(name -> models.add(Table.fold(name)));
    Stream.of(sources, samples)
        .forEach(kind -> kind.forEach((name, options) -> declared.put(Table.fold(name), options)));
    Stream.of(sources, samples).forEach(kind -> names.addAll(kind.keySet()));
    declared.forEach((name, options) -> declarations.put(name, Declarations.read(options)));
    sources.forEach(
        (name, options) ->
            reader.plan(name, options).ifPresent(source -> planned.put(Table.fold(name), source)));
    samples.keySet().forEach(name -> pendingSamples.put(Table.fold(name), name));
  }

  /** Lets what follows read the model's rows. */
  void modelPlanned(Planner model) {
    plannedModels.put(Table.fold(model.name()), model);
    models.add(Table.fold(model.name()));
  }

  Optional<Declarations> declarationsOf(Sample sample) {
    return Optional.ofNullable(declarations.get(Table.fold(sample.origin())));
  }

  boolean isRestricted(Sample sample) {
    return reader.isRestricted(sample);
  }

  /** A query can change what a row is, so a design does not pass through it. */
  private void warnOfLostDesign(String name, Options options, List<Optional<Sample>> sources) {
    sources.stream()
        .flatMap(Optional::stream)
        .filter(
            source ->
                declarationsOf(source)
                    .filter(own -> !own.design().equals(DeclaredDesign.NONE))
                    .isPresent())
        .findFirst()
        .filter(
            source ->
                !options.has("weights")
                    && Objects.requireNonNull(declarations.get(Table.fold(name)))
                        .design()
                        .equals(DeclaredDesign.NONE))
        .ifPresent(
            source ->
                options.warn(
                    "",
                    "does not have the survey design of "
                        + source.name()
                        + ". Declare it here too, or set weights = \"\" if it has none."));
  }

  /** Lets the names of a grid's cells pass until they are known. */
  void awaitCells(String grid) {
    unsettled.add(Table.fold(grid) + "-");
  }

  void planTheRest() {
    List.copyOf(pendingSamples.keySet()).forEach(this::resolve);
  }

  /** Adds the sections of the sources and samples, and gives the files to export them to. */
  List<Export> present() {
    boolean anySample =
        planned.values().stream().anyMatch(sample -> sample.kind().equals("sample"));
    List<Export> exports = new ArrayList<>();
    declared.forEach(
        (name, options) -> {
          SampleSection section = SampleSection.read(options);
          Sample sample = planned.get(name);
          if (sample != null) {
            section.formats().forEach(format -> exports.add(new Export(sample, format)));
            Planner planner = new Planner(sample.name(), options, sample, this::named, draft);
            declarationsOf(sample).ifPresent(own -> own.noteUses(planner));
            section.plan(planner, anySample);
          }
        });
    return exports;
  }

  /** The source or sample that an option names. It is an error if none is declared. */
  Optional<Sample> named(Options options, String key, String name) {
    if (unsettled.stream().anyMatch(Table.fold(name)::startsWith)) {
      return Optional.empty();
    }
    if (models.contains(Table.fold(name))) {
      return rowsOfModel(options, key, name);
    }
    if (!declared.containsKey(Table.fold(name))) {
      options.error(
          key,
          "names \"" + name + "\", which is no source or sample." + Spelling.hint(name, names));
    }
    return resolve(Table.fold(name));
  }

  private Optional<Sample> rowsOfModel(Options options, String key, String name) {
    Planner model = plannedModels.get(Table.fold(name));
    Optional<Step> rows = Optional.ofNullable(model).flatMap(Planner::offeredRows);
    if (model == null || rows.isEmpty()) {
      options.error(
          key,
          "names the model \""
              + name
              + "\", which "
              + (model == null
                  ? "must stand above any model that reads its rows."
                  : "gives no rows to read. A regression or a factor model does, and each cell of a grid under its own name."));
      return Optional.empty();
    }
    if (model.sample().name().isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        planned.computeIfAbsent(
            Table.fold(name),
            unread -> new Sample(draft.add(rows.get()).name(), "model", model.sample().sources())));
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
    RunScript.read(
            options,
            draft,
            inputs.keySet(),
            Expectations.read(options, sources.values().stream().anyMatch(reader::isRestricted)))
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
    Map<String, String> labels = SourcePlanner.labels(options);
    String id = options.text("id", "");
    List<Formula> fill = FillMissing.read(options);
    boolean restricted = sources.stream().flatMap(Optional::stream).anyMatch(reader::isRestricted);
    List<DeclaredJoin> joins = DeclaredJoin.read(options, restricted);
    Expectations expectations = Expectations.read(options, restricted);
    expectations
        .conditions()
        .forEach(condition -> sources.addAll(tablesOf(condition, options, "expect")));
    if (query.isEmpty() || sources.contains(Optional.<Sample>empty())) {
      return;
    }
    Map<String, Input> inputs = new TreeMap<>();
    Map<String, Step> origins = new TreeMap<>();
    warnOfLostDesign(name, options, sources);
    Set<String> tables = new TreeSet<>();
    for (Sample source : sources.stream().flatMap(Optional::stream).toList()) {
      tables.add(source.tableName());
      inputs.put(source.tableName(), source.data());
      inputs.put(CleanSample.labelsOf(source.tableName()), source.labels());
      source.sources().forEach(origin -> origins.put(origin.name(), origin));
    }
    draft.add(
        new Step(
            name,
            Phase.CLEAN,
            new CleanSample(
                query.get(), rules, List.copyOf(tables), labels, id, fill, joins, expectations),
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
        StudyPaths.path(options, "sql_file", study)
            .orElseThrow(() -> new DataException("cannot be read."));
    try {
      return TextEncoding.readText(file);
    } catch (IOException e) {
      throw new DataException(
          e, "names %s, which %s.", file, Files.exists(file) ? "cannot be read" : "is not there");
    }
  }
}
