package roy.stages.factor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.Factor;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.factor.Response;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.options.Options;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/** Reads the true parameters of a simulated factor model. */
final class SimulationReader {
  private final Options options;
  private final Covariates covariates;
  private final List<Factor> factors = new ArrayList<>();
  private final List<Variable> variables = new ArrayList<>();
  private final Map<String, SimulateFactor.TrueEquation> equations = new TreeMap<>();
  private final Map<String, List<Double>> mixtures = new TreeMap<>();
  private final Map<String, Double> missing = new TreeMap<>();
  private final Map<String, Formula> means = new TreeMap<>();
  private final Map<String, Map<String, Double>> stated = new TreeMap<>();

  SimulationReader(Options options) {
    this.options = options;
    this.covariates = Covariates.read(options);
  }

  SimulateFactor read() {
    options.require(SpecReader.FACTORS);
    SpecReader.named(options, SpecReader.FACTORS).forEach(this::factor);
    Optional<Schooling> choice =
        options.has("choice") ? Optional.of(schooling()) : Optional.empty();
    SpecReader.named(options, SpecReader.MEASUREMENTS)
        .forEach((name, table) -> variable(name, table, 1));
    Map<String, Options> outcomes = SpecReader.named(options, SpecReader.OUTCOMES);
    if (choice.isEmpty() && !outcomes.isEmpty()) {
      options.error(SpecReader.OUTCOMES, "need a choice.");
    } else if (variables.isEmpty() && outcomes.isEmpty()) {
      options.error("", "needs measurements or outcomes.");
    }
    outcomes.forEach(
        (name, table) -> variable(name, table, choice.map(c -> c.levels().size()).orElse(2)));
    return new SimulateFactor(
        covariates,
        new FactorSpec(factors, means, variables, choice.stream().toList(), ""),
        equations,
        mixtures,
        stated,
        missing,
        sampling(choice));
  }

  private List<Double> sampling(Optional<Schooling> choice) {
    List<Double> chances = options.numbers("sampling");
    if (options.has("sampling")
        && (chances.size() != choice.map(own -> own.levels().size()).orElse(-1)
            || chances.stream().anyMatch(chance -> !(chance > 0 && chance <= 1)))) {
      options.error(
          "sampling", "must give each level of the choice a chance above 0, and at most 1.");
    }
    return chances;
  }

  /** The mixture is centred, and then stretched to the variance if one is given. */
  private void factor(String name, Options table) {
    NormalMixture mixture = NormalMixture.normal(1);
    if (table.has("weights") || table.has("means") || table.has("variances")) {
      NormalMixture given =
          new NormalMixture(
              FactorSpec.array(table.numbers("weights")),
              FactorSpec.array(table.numbers("means")),
              FactorSpec.array(table.numbers("variances")));
      if (given.means().length == given.components()
          && given.variances().length == given.components()
          && Math.abs(Vectors.sum(given.weights()) - 1) < 1e-9
          && Vectors.min(given.weights()) > 0
          && Vectors.min(given.variances()) > 0) {
        mixture = given.centred();
      } else {
        table.error(
            "",
            "needs equally many weights, means and variances. Weights and variances must be positive, and the weights add up to 1.");
      }
    }
    NormalMixture scaled =
        mixture.times(
            Math.sqrt(table.positive("variance", mixture.variance()) / mixture.variance()));
    factors.add(new Factor(name, scaled.components(), table.flag("known", true)));
    if (table.has("mean")) {
      LinearIndex mean = LinearIndex.read(table, "mean", covariates);
      means.put(name, formulaOf("mean_", List.of(mean)));
      stated.put(ParameterRows.MEANS + name, mean.coefficients());
    }
    mixtures.put(
        name,
        DoubleStream.of(Vectors.concat(scaled.weights(), scaled.means(), scaled.variances()))
            .boxed()
            .toList());
  }

  private Schooling schooling() {
    String name = options.text("choice", "choice");
    if (!name.matches("[\\p{L}_][\\p{L}\\p{N}_]*")) {
      options.error("choice", "must be the name of the column to be drawn.");
      name = "choice";
    }
    if (options.has("cost") == options.has("index")) {
      options.error("choice", "needs either a cost or an index.");
    }
    if (options.has("cost")) {
      SimulateFactor.TrueEquation cost = equation(ParameterRows.COST, options.table("cost"), false);
      return new Schooling(
          formula(name, List.of(cost)), List.of(0.0, 1.0), List.of(), cost.loadings());
    }
    Options table = options.table("index");
    SimulateFactor.TrueEquation index = equation(FactorModel.CHOICE, table, true);
    for (int k = 0; k < factors.size(); k++) {
      if (!factors.get(k).known() && index.loadings().get(k) != 0) {
        table.error(
            "loadings", "cannot have " + factors.get(k).name() + ", which people do not know.");
      }
    }
    List<Formula> thresholds = new ArrayList<>(List.of(formula("threshold_", List.of())));
    for (Options later : options.tables("thresholds")) {
      thresholds.add(
          formula(
              "threshold_",
              List.of(equation(ParameterRows.threshold(thresholds.size() + 1), later, true))));
    }
    List<Double> levels =
        IntStream.rangeClosed(0, thresholds.size()).mapToObj(level -> (double) level).toList();
    return new Schooling(formula(name, List.of(index)), levels, thresholds, List.of());
  }

  private void variable(String name, Options table, int levels) {
    Response response = response(name, table, levels == 1);
    boolean binary = response.isDiscrete();
    String after = levels > 1 ? SpecReader.after(table, binary, variables).orElse("") : "";
    missing.put(
        name, table.number("missing", 0, share -> share >= 0 && share < 1, "a share below 1"));
    List<List<Double>> free =
        Collections.nCopies(levels, Collections.nCopies(factors.size(), Equation.FREE));
    double weight = levels > 1 && !binary ? table.number("weight", 1) : 0;
    Variable plain =
        new Variable(name, formula("threshold_", List.of()), response, free, after, weight);
    List<Options> tables = levels == 1 ? List.of(table) : table.tables("equations");
    if (tables.size() != levels * plain.states()) {
      table.error(
          "equations",
          "must list "
              + levels * plain.states()
              + " equations: one for each level"
              + (after.isEmpty() ? "." : " and earlier state."));
    }
    List<SimulateFactor.TrueEquation> own =
        IntStream.range(0, tables.size())
            .mapToObj(
                j ->
                    equation(
                        plain.equation(j / plain.states(), j % plain.states()),
                        tables.get(j),
                        binary))
            .toList();
    variables.add(new Variable(name, formula("drawn_", own), response, free, after, weight));
  }

  /** With cuts, a measurement takes the values 1, 2 and so on. */
  private Response response(String name, Options table, boolean measurement) {
    if (measurement && table.has("cuts")) {
      List<Double> cuts = table.numbers("cuts");
      if (cuts.size() < 2
          || cuts.get(0) != 0
          || !cuts.equals(cuts.stream().sorted().distinct().toList())) {
        table.error("cuts", "must rise from 0, as in [0, 0.8, 1.5].");
      }
      stated.put(
          ParameterRows.CUTS + name,
          IntStream.range(0, cuts.size())
              .boxed()
              .collect(
                  Collectors.toMap(
                      j -> Integer.toString(j + 2), cuts::get, (a, b) -> a, TreeMap::new)));
      return Response.ordinal(
          IntStream.rangeClosed(1, cuts.size() + 1).mapToObj(value -> (double) value).toList());
    }
    Response declared = Responses.read(table, measurement);
    if (declared.equals(Responses.ORDINAL)) {
      table.error("ordinal", "is a model's option. Give the cuts of a simulated measurement.");
    }
    return measurement && !declared.isDiscrete() && table.flag("round", false)
        ? Response.censored(declared.floor(), declared.ceiling(), 1)
        : declared;
  }

  private SimulateFactor.TrueEquation equation(String name, Options table, boolean unitShock) {
    Options loadings = table.table("loadings");
    SimulateFactor.TrueEquation equation =
        new SimulateFactor.TrueEquation(
            table.has("coefficients")
                ? LinearIndex.read(table, "coefficients", covariates)
                : new LinearIndex(Map.of()),
            factors.stream().map(factor -> loadings.number(factor.name(), 0)).toList(),
            unitShock ? 1 : table.positive("sigma", 1));
    equations.put(name, equation);
    return equation;
  }

  private static Formula formula(String outcome, List<SimulateFactor.TrueEquation> equations) {
    return formulaOf(
        outcome, equations.stream().map(SimulateFactor.TrueEquation::coefficients).toList());
  }

  private static Formula formulaOf(String outcome, List<LinearIndex> indices) {
    return Formula.parse(
        outcome
            + " ~ 1"
            + indices.stream()
                .flatMap(index -> index.coefficients().keySet().stream())
                .filter(term -> !term.equals(Term.INTERCEPT))
                .map(term -> " + " + term)
                .collect(Collectors.joining()));
  }
}
