package roy.stages.method;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.disclosure.Aggregates;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.options.Options;
import roy.stages.report.AssembleReport;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** Adds the stages of one model, policy or sample to a study's plan. */
public final class Planner {
  private static final int MOST_CLUSTERINGS = 4;
  private static final String EXHIBITS = "exhibits";

  private final String name;
  private final Options options;
  private final Sample sample;
  private final PlanDraft draft;
  private final List<String> stages = new ArrayList<>();
  private final AuditOffer audit;

  private final List<Input> inheritedChecks = new ArrayList<>();
  private final Samples samples;

  private boolean simulated;
  private Optional<Step> rows = Optional.empty();
  private final List<Input> joint = new ArrayList<>();
  private final List<Formula> formulas = new ArrayList<>();
  private Optional<Setup> setup = Optional.empty();
  private Optional<Presented> held = Optional.empty();
  private SurveyDesign design = SurveyDesign.NONE;
  private String errorsNote = "";
  private String weights = "";

  /**
   * What the study does for a model beyond its method.
   *
   * @param cell whether it is one of a grid's
   * @param declaredErrors the note on standard errors that come from its sample's design, or empty
   */
  public record Setup(boolean cell, String declaredErrors, List<String> interest) {}

  private record Presented(
      String heading, Function<Subject, ExhibitStage> stage, Map<String, Input> inputs) {}

  /** Finds the source or sample that an option names, and records an error if there is none. */
  @FunctionalInterface
  public interface Samples {
    Optional<Sample> named(Options options, String key, String name);
  }

  public Planner(String name, Options options, Sample sample, Samples samples, PlanDraft draft) {
    this.samples = samples;
    this.simulated = sample.simulated();
    this.name = name;
    this.options = options;
    this.sample = sample;
    this.draft = draft;
    audit = new AuditOffer(name, sample);
  }

  /** The stage that presents a model, and has all its estimates in one table. */
  public static String exhibitsOf(String model) {
    return model + "." + EXHIBITS;
  }

  public String name() {
    return name;
  }

  public Sample sample() {
    return sample;
  }

  /** Whether the report is to show its findings and exhibits. */
  public boolean isReported() {
    return options.flag("report", true);
  }

  /** Notes that an option names columns, which the sample must then have. */
  public void uses(Options table, String key, Collection<String> columns) {
    uses(sample, table, key, columns);
  }

  /** Reads a required option that names a second sample. */
  public Optional<Sample> otherSample(Options table, String key) {
    return table.requiredText(key).flatMap(named -> otherSample(table, key, named));
  }

  /** One of the samples that an option lists. */
  public Optional<Sample> otherSample(Options table, String key, String named) {
    Optional<Sample> other = samples.named(table, key, named);
    simulated |= other.filter(Sample::simulated).isPresent();
    return other;
  }

  /** Whether any of the samples that it has read is simulated. */
  public boolean isSimulated() {
    return simulated;
  }

  /** Marks its results as resting on simulated data, as those of the model behind a policy do. */
  public void restsOnSimulation() {
    simulated = true;
  }

  /** Notes that an option names columns of another sample. */
  public void uses(Sample sample, Options table, String key, Collection<String> columns) {
    columns.forEach(
        column ->
            draft.use(
                new PlanDraft.ColumnUse(sample, column, name, table.path(key), table.place(key))));
  }

  /** Reads a required formula. */
  public Optional<Formula> formula(String key) {
    return formula(key, Formula::parse);
  }

  public Optional<Formula> formula(String key, Function<String, Formula> parser) {
    Optional<Formula> formula = options.parsed(key, parser);
    formula.ifPresent(formulas::add);
    formula.ifPresent(parsed -> uses(options, key, parsed.columns()));
    return formula;
  }

  /** Sets the weights that apply unless the options name others. */
  public void weighBy(String column) {
    weights = column;
  }

  /** Reads {@code weights} and {@code cluster}. */
  public SurveyDesign survey() {
    SurveyDesign survey =
        new SurveyDesign(
            options.text("weights", weights),
            options.texts("cluster").stream().distinct().toList(),
            setup.map(Setup::declaredErrors).orElse(""));
    design = survey;
    uses(options, "weights", options.text("weights").stream().toList());
    uses(options, "cluster", survey.cluster());
    if (survey.cluster().size() > MOST_CLUSTERINGS) {
      options.error("cluster", "may name at most " + MOST_CLUSTERINGS + " columns.");
    }
    return survey;
  }

  /** Adds a stage, named after the model and the suffix if there is one. */
  public Step add(String suffix, Phase phase, Stage stage, Map<String, Input> inputs) {
    Step step =
        draft.add(
            new Step(
                suffix.isEmpty() ? name : name + "." + suffix,
                phase,
                stage,
                inputs,
                null,
                options.place()));
    stages.add(step.name());
    return step;
  }

  /** Adds a stage that has a table of {@link Estimates}. They replace those of earlier stages. */
  public Step estimate(String suffix, Phase phase, Stage stage, Map<String, Input> inputs) {
    Step step = add(suffix, phase, stage, inputs);
    audit.add(step.table(Estimates.TABLE));
    if (stage instanceof JointStage) {
      joint.add(step.table(Estimates.TABLE));
    }
    return step;
  }

  /**
   * Lets what follows read a table under the model's name. Its stage has a sample's tables, and
   * runs only if it is read.
   */
  public void offerRows(String suffix, Phase phase, Stage stage, Map<String, Input> inputs) {
    rows = Optional.of(new Step(name + "." + suffix, phase, stage, inputs, null, options.place()));
  }

  public Optional<Step> offeredRows() {
    return rows;
  }

  /** Adds a stage that checks the results. Findings then name the checks that fail. */
  public Step check(String suffix, CheckStage stage, Map<String, Input> inputs) {
    Step step =
        draft.add(
            new Step(
                name + "." + suffix, Phase.COUNTERFACTUAL, stage, inputs, null, options.place()));
    audit.add(step.table(Checks.TABLE));
    return step;
  }

  /** Makes a policy's findings name the failed checks of its model too. */
  public void follow(Planner model) {
    inheritedChecks.addAll(model.audit.tables(Checks.TABLE));
    audit.follow(model.audit);
  }

  /** Names a stage of another model among those that the exhibits come from. */
  public void cite(String stage) {
    stages.add(stage);
  }

  /** Names a table of {@link Estimates} that holds the true values of simulated data. */
  public void truth(Input table) {
    audit.truth(table);
  }

  /** Adds the section of the report. Its stage gets all estimates, the labels, and these inputs. */
  public void present(
      String heading, Function<Subject, ExhibitStage> stage, Map<String, Input> inputs) {
    if (setup.isPresent()) {
      held = Optional.of(new Presented(heading, stage, inputs));
    } else {
      present(heading, stage, inputs, AssembleReport.Section.Kind.RESULTS);
    }
  }

  /**
   * Makes the method's section wait for {@link #release}, so that more stages can come before it.
   */
  public void hold(Setup given) {
    setup = Optional.of(given);
  }

  /** The terms of interest that the study names. */
  public List<String> interest() {
    return setup.map(Setup::interest).orElse(List.of());
  }

  public boolean isCell() {
    return setup.filter(Setup::cell).isPresent();
  }

  /** Adds the section that was held, with a stage round the method's own. */
  public void release(UnaryOperator<ExhibitStage> wrap, Map<String, Input> more) {
    held.ifPresent(
        own -> {
          Map<String, Input> inputs = new TreeMap<>(own.inputs());
          inputs.putAll(more);
          present(
              own.heading(),
              own.stage().andThen(wrap),
              inputs,
              AssembleReport.Section.Kind.RESULTS);
        });
  }

  /** The tables that hold its results so far, under the names that a {@link Presentation} reads. */
  public Map<String, Input> results() {
    Map<String, Input> all =
        new TreeMap<>(Input.numbered(Estimates.TABLE, audit.tables(Estimates.TABLE)));
    Stream.of(Estimates.STATISTICS, Covariances.TABLE)
        .forEach(
            table ->
                all.putAll(
                    Input.numbered(
                        table, joint.stream().map(own -> Input.of(own.stage(), table)).toList())));
    return all;
  }

  /** Those that the method has read. */
  public List<Formula> formulas() {
    return List.copyOf(formulas);
  }

  /** Its weights and clusters, if the method has read them. */
  public SurveyDesign design() {
    return design;
  }

  /** Says how its standard errors are found, for the notes of the study's own tables. */
  public void describeErrors(String note) {
    errorsNote = note;
  }

  public String errorsNote() {
    return errorsNote.isEmpty() ? design.errorsNote("Standard errors") : errorsNote;
  }

  /** Adds a section of a given kind. */
  public void present(
      String heading,
      Function<Subject, ExhibitStage> stage,
      Map<String, Input> inputs,
      AssembleReport.Section.Kind kind) {
    Subject subject =
        new Subject(
            name,
            simulated,
            isReported(),
            stages.isEmpty() ? List.of(sample.name()) : List.copyOf(stages));
    Map<String, Input> all = new TreeMap<>(inputs);
    all.putAll(results());
    all.putAll(Input.numbered(Checks.TABLE, audit.tables(Checks.TABLE)));
    all.putAll(Input.numbered(Presentation.INHERITED_CHECKS, inheritedChecks));
    all.put(ExhibitStage.LABELS, sample.labels());
    Step exhibits = add(EXHIBITS, Phase.REPORT, stage.apply(subject), all);
    AssembleReport.Section section =
        new AssembleReport.Section(subject, options.text("title", heading), kind);
    draft.section(section, section.inputs(exhibits, audit.truth()));
  }

  /** Reads a required formula that has an intercept and regressors alone. */
  public Optional<Formula> plainFormula(String key) {
    Optional<Formula> formula = formula(key);
    formula.flatMap(Formula::whyNotPlain).ifPresent(why -> options.error(key, why));
    return formula.filter(own -> own.whyNotPlain().isEmpty());
  }

  /**
   * Reads {@code controls}: terms joined by + or in a list. Without any, the formula has its
   * intercept alone.
   */
  public Formula controls() {
    String text = String.join(" + ", options.texts("controls"));
    try {
      Formula controls = Formula.parseTerms(text.isEmpty() ? "1" : text);
      uses(options, "controls", controls.regressorColumns());
      return controls;
    } catch (DataException e) {
      options.error("controls", String.valueOf(e.getMessage()));
      return Formula.parseTerms("1");
    }
  }

  /** Reads an option that names a column. It is empty if the option is not set. */
  public String column(String key) {
    uses(options, key, options.text(key).stream().toList());
    return options.text(key, "");
  }

  public String requiredColumn(String key) {
    options.require(key);
    return column(key);
  }

  /** Reads a required term, such as a column or its logarithm. */
  public Optional<Term> term(String key) {
    Optional<Term> term = options.parsed(key, Formula::parseTerm);
    term.ifPresent(parsed -> uses(options, key, parsed.columns()));
    return term;
  }

  /**
   * All estimates of a model that stands above this one in the study. They are ready in the report
   * phase.
   */
  public Optional<Input> estimatesOf(Options table, String key, String model) {
    List<Subject> earlier = draft.sections().stream().map(AssembleReport.Section::subject).toList();
    if (!table.isOneOf(key, model, earlier.stream().map(Subject::name).toList())) {
      return Optional.empty();
    }
    simulated |=
        earlier.stream().anyMatch(subject -> subject.name().equals(model) && subject.simulated());
    return Optional.of(Input.of(exhibitsOf(model), Estimates.TABLE));
  }

  /** Where a method declares which of its curves and cells may be shown of restricted data. */
  public Aggregates aggregates() {
    return draft.aggregates().computeIfAbsent(name, own -> new Aggregates(name, sample.name()));
  }

  public AuditOffer audit() {
    return audit;
  }

  public PlanDraft draft() {
    return draft;
  }
}
