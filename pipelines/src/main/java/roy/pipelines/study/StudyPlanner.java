package roy.pipelines.study;

import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.data.TableDigest;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.options.Options;
import roy.stages.options.Problems;
import roy.stages.options.Setting;
import roy.stages.report.AssembleReport;
import roy.stages.report.Macro;
import roy.stages.report.Published;

/** Turns a study file into a {@link Study}. It reads no data, apart from hashing the files. */
public final class StudyPlanner {
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_-]{0,79}");

  private final Map<String, Method> methods = new TreeMap<>();
  private final DataPath dataPath;

  @Inject
  StudyPlanner(Set<Method> methods, DataPath dataPath) {
    for (Method method : methods) {
      if (this.methods.put(method.name(), method) != null) {
        throw new DataException(
            "Two methods on the class path are named \"%s\". Remove one.", method.name());
      }
    }
    this.dataPath = dataPath;
  }

  /** By name, in alphabetical order. */
  public Map<String, Method> methods() {
    return Collections.unmodifiableMap(methods);
  }

  public Study plan(Path file, StudyFile.Overrides overrides) {
    return plan(StudyFile.parse(file), overrides);
  }

  /** A parsed file is planned once, since the plan adds to its problems. */
  public Study plan(StudyFile.Parsed parsed, StudyFile.Overrides overrides) {
    return plan(parsed, overrides, Map.of());
  }

  /** The same, with the results of those of its {@link Study#levelSteps} that have run. */
  public Study plan(
      StudyFile.Parsed parsed, StudyFile.Overrides overrides, Map<String, TableDigest> levels) {
    Path file = parsed.file();
    Problems problems = parsed.problems();
    Optional<Setting> written = parsed.settings();
    if (written.isEmpty()) {
      return new Study(
          file,
          Study.stem(file),
          0,
          List.of(),
          List.of(),
          Map.of(),
          Map.of(),
          List.of(),
          Authorship.NONE,
          List.of(),
          Set.of(),
          overrides,
          Map.of(),
          problems);
    }
    Setting settings = StudyFile.apply(written.get(), overrides, problems);
    Setting ownModels =
        settings.children().getOrDefault("model", Setting.table(settings.place(), Map.of()));
    Options root =
        new Options("", settings.with("model", Extensions.resolve(ownModels, problems)), problems);
    String title = root.text("title", "Untitled study");
    long seed = root.integer("seed", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    root.has("profile");

    Map<String, String> taken = new HashMap<>();
    PlanDraft draft = new PlanDraft((options, key) -> StudyPaths.paths(options, key, file));
    SourcePlanner reader = new SourcePlanner(file, methods, dataPath, draft);
    CleaningPlanner cleaning = new CleaningPlanner(file, draft, reader);
    Map<String, Options> sources = named(root, "data", taken);
    if (sources.isEmpty() && !problems.hasErrors()) {
      problems.error(
          root.place(),
          "The study has no data. Add a source, as in [data.survey] with path = \"survey.csv\".");
    }
    Map<String, Options> samples = named(root, "sample", taken);
    Map<String, Options> writtenModels = named(root, "model", taken);
    cleaning.declare(sources, samples, writtenModels.keySet());
    reader.refuseSharedGuesses(problems);
    ModelPlanner models =
        new ModelPlanner(
            methods,
            cleaning,
            draft,
            new Variants(root.table("controls")),
            new Subgroups(cleaning, draft, levels),
            name -> taken.putIfAbsent(Table.fold(name), "the cell " + name) == null);
    writtenModels.forEach(
        (name, options) -> {
          Set<String> own =
              Objects.requireNonNull(ownModels.children().get(name)).children().keySet();
          options.inherit(options.keys().stream().filter(key -> !own.contains(key)).toList());
          models.model(name, options);
        });
    cleaning.planTheRest();
    named(root, "policy", taken).forEach(models::policy);
    named(root, "test", taken).forEach(models::test);
    Map<String, Options> tables = named(root, "table", taken);
    Stream.of(tables, named(root, "figure", taken))
        .flatMap(kind -> kind.entrySet().stream())
        .sorted(
            Comparator.comparingInt(
                exhibit ->
                    exhibit.getValue().place().line() > 0
                        ? exhibit.getValue().place().line()
                        : Integer.MAX_VALUE))
        .forEach(
            exhibit -> {
              if (tables.containsKey(exhibit.getKey())) {
                models.table(exhibit.getKey(), exhibit.getValue());
              } else {
                models.figure(exhibit.getKey(), exhibit.getValue());
              }
            });
    int firstSample = draft.sections().size();
    List<Export> exports = cleaning.present();
    List<Published> published =
        root.tables("published").stream()
            .flatMap(entry -> models.published(entry).stream())
            .toList();
    String description = root.text("description", "");
    List<Macro> macros = models.macros(root.table("macros"));
    Authorship authorship = Authorship.read(root.table("package"));
    root.finish();

    List<AssembleReport.Section> sections = new ArrayList<>(draft.sections());
    Collections.rotate(sections, -firstSample);
    List<Step> steps = new ArrayList<>(draft.steps());
    steps.sort(Comparator.comparing(Step::phase));
    Map<String, Input> inputs = new TreeMap<>(draft.reportInputs());
    steps.forEach(
        step -> inputs.put(AssembleReport.warningsOf(step.name()), step.table(Stage.WARNINGS)));
    Stage report =
        new AssembleReport(
            title,
            description,
            sections,
            reader.credits,
            published,
            macros,
            problems.warnings(),
            overrides.inWords());
    steps.add(new Step(Step.REPORT, Phase.REPORT, report, inputs, null, root.place()));
    return new Study(
        file,
        title,
        seed,
        steps,
        draft.columnUses(),
        reader.files,
        draft.attachments(),
        exports,
        authorship,
        models.audits(),
        StudyFile.profiles(written.get()),
        overrides,
        draft.aggregates(),
        problems);
  }

  /** The tables of one kind, whose names must be valid and unique in the study. */
  private static Map<String, Options> named(Options root, String kind, Map<String, String> taken) {
    Options all = root.table(kind);
    Map<String, Options> named = new LinkedHashMap<>();
    for (String name : all.keys()) {
      Options options = all.table(name);
      String earlier = taken.putIfAbsent(Table.fold(name), all.path(name));
      if (earlier != null) {
        all.error(
            name,
            "has the name of "
                + earlier
                + ". Names must be unique in a study, whatever their case.");
        options.abandon();
        continue;
      }
      if (!NAME.matcher(name).matches()) {
        all.error(name, "needs a name of letters, digits, _ and -, which starts with a letter.");
      } else if (Stream.of(Phase.values())
          .anyMatch(phase -> phase.label().equals(Table.fold(name)))) {
        all.error(
            name, "has the name of a phase, which --stage could not tell from it. Choose another.");
      }
      named.put(name, options);
    }
    return named;
  }
}
