package roy.stages.schooling;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.schooling.SchoolingModel;
import roy.econometrics.schooling.Solution;
import roy.econometrics.schooling.Student;
import roy.econometrics.schooling.TasteLayout;
import roy.econometrics.schooling.Tastes;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/**
 * Draws people who follow the model, and sees each at every age up to the last.
 *
 * @param terms those of the wage and of each cost
 * @param values the parameters, named as the estimates are
 */
record SimulateSchooling(
    Covariates covariates,
    SchoolingModel model,
    List<List<String>> terms,
    Map<String, Double> values)
    implements Stage {
  static final String TRUTH = "truth";

  static SimulateSchooling read(Options options) {
    Covariates covariates = Covariates.read(options);
    SchoolingModel model =
        SchoolingSpec.structure(
            options,
            (int) options.integer("last_age", 32, 24, 100),
            options.flag("participation", false));
    Map<String, Double> values = new TreeMap<>();
    List<String> columns =
        Stream.concat(covariates.names().stream(), Stream.of("experience", "experience_squared"))
            .toList();
    Function<List<String>, List<String>> read =
        keys ->
            Stream.concat(
                    Stream.of(Term.INTERCEPT),
                    keys.stream()
                        .flatMap(
                            key -> {
                              Map<String, Double> own =
                                  LinearIndex.read(
                                          options,
                                          key,
                                          key.startsWith("wage") ? columns : covariates.names())
                                      .coefficients();
                              own.forEach((term, value) -> values.put(key + ":" + term, value));
                              return own.keySet().stream()
                                  .filter(term -> !term.startsWith("experience"));
                            }))
                .distinct()
                .toList();
    List<List<String>> terms =
        Stream.of(
                SchoolingModel.LEVELS.stream().map(level -> "wage_" + level).toList(),
                List.of("cost_high_school"),
                List.of("cost_college"))
            .map(read)
            .toList();
    options.require("money_weight");
    for (String name : new TasteLayout(model, List.of(), List.of(List.of(), List.of())).names()) {
      if (!name.contains(":") && options.has(name)) {
        values.put(
            name,
            name.matches("(sigma|sd|odds|money)_.*")
                ? options.positive(name, 1)
                : options.number(name, 0));
      }
    }
    return new SimulateSchooling(covariates, model, terms, values);
  }

  @Override
  public boolean isRandom() {
    return true;
  }

  private TasteLayout layout() {
    return new TasteLayout(model, terms.get(0), terms.subList(1, 3));
  }

  Tastes tastes() {
    TasteLayout layout = layout();
    double[] defaults = layout.defaults();
    List<String> names = layout.names();
    return layout.of(
        Vectors.generate(defaults.length, j -> values.getOrDefault(names.get(j), defaults[j])));
  }

  /** People with these covariates, before anything has happened to them. */
  SchoolingSpec.Data people(Table people) {
    List<double[][]> x =
        terms.stream()
            .map(
                own ->
                    Matrices.transpose(
                        own.stream()
                            .map(term -> Formula.parseTerm(term).values(people))
                            .toArray(double[][]::new)))
            .toList();
    int[] ages = IntStream.rangeClosed(model.starts().get(0), model.lastAge()).toArray();
    List<Student> blank =
        IntStream.range(0, people.rows())
            .mapToObj(
                p ->
                    new Student(
                        x.get(0)[p],
                        List.of(x.get(1)[p], x.get(2)[p]),
                        0,
                        ages,
                        new double[ages.length],
                        new boolean[ages.length]))
            .toList();
    return new SchoolingSpec.Data(
        layout(), blank, Vectors.constant(blank.size(), 1), model.lastAge());
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table people = covariates.draw(context.seed());
    SchoolingSpec.Data data = people(people);
    Tastes tastes = tastes();

    Solution solution = data.solve(tastes);
    RandomStream random = Covariates.stream(context.seed(), "lives");
    List<Student> lives =
        data.students().stream().map(student -> solution.simulate(student, random)).toList();
    Panel drawn = Panel.of(people, lives);
    Table panel =
        drawn
            .covariates()
            .with(Column.ofNumbers("age", drawn.ages()))
            .with(Column.ofNumbers("level", drawn.levels()))
            .with(Column.ofNumbers("working", drawn.working()))
            .with(Column.ofNumbers("lwage", drawn.wages()));
    Estimates truth = new Estimates();
    Stream.of(MaximiseLikelihood.NAME, MatchMoments.NAME, SampleQuasiPosterior.NAME)
        .forEach(
            estimator -> truth.putAll(Fitted.describe(data, tastes.withTypesInOrder(), estimator)));
    return Map.of(
        Sample.DATA, panel, Sample.LABELS, new Labels().toTable(), TRUTH, truth.toTable());
  }
}
