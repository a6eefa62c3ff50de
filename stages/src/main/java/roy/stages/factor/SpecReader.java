package roy.stages.factor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.Factor;
import roy.econometrics.factor.Response;
import roy.stages.formula.Formula;
import roy.stages.method.Planner;
import roy.stages.options.Options;

/** Reads the factors, the equations and the choice of a model. */
final class SpecReader {
  static final String FACTORS = "factors";
  static final String MEASUREMENTS = "measurements";
  static final String OUTCOMES = "outcomes";

  private static final int MOST_COMBINATIONS = 1000;

  private final Options options;
  private final Planner planner;
  private final List<String> factors;
  private final Map<String, Options> factorTables;

  /** The table of each outcome, from which others read their own options. */
  final Map<String, Options> outcomes;

  private final Map<String, Options> measurements;
  private boolean broken;

  SpecReader(Options options, Planner planner) {
    this.options = options;
    this.planner = planner;
    this.factorTables = named(options, FACTORS);
    this.factors = List.copyOf(factorTables.keySet());
    this.measurements = named(options, MEASUREMENTS);
    this.outcomes = named(options, OUTCOMES);
  }

  /** A table of named tables, or a list of names that take the defaults. */
  static Map<String, Options> named(Options options, String key) {
    Map<String, Options> named = options.entries(key);
    for (String name : named.keySet()) {
      if (!name.matches("[\\p{L}_][\\p{L}\\p{N}_]*")
          || Set.of("choice", "cost", "gain").contains(Table.fold(name))) {
        options.error(
            key,
            "cannot have the name \""
                + name
                + "\". Use letters, digits and _, and not choice, cost or gain.");
      }
    }
    return named;
  }

  Optional<FactorSpec> read(String weights) {
    List<Factor> declared = factors();
    Optional<Formula> choice =
        options.has("choice")
            ? checked(options, "choice", planner.formula("choice"))
            : Optional.empty();
    Map<String, Formula> means = means();
    List<Double> levels = levels();
    if (!options.has("choice") && !outcomes.isEmpty()) {
      fail(
          options,
          OUTCOMES,
          "need a choice, since each has an equation for every level of schooling.");
    }
    if (measurements.isEmpty() && outcomes.isEmpty()) {
      fail(options, "", "needs measurements or outcomes.");
    }
    List<Variable> variables = new ArrayList<>();
    variables(measurements, "measurement_covariates", 1, variables);
    variables(outcomes, "outcome_covariates", levels.size(), variables);
    List<Formula> thresholds = thresholds(choice, levels.size() - 1);
    List<Double> cost =
        costLoadings(
            declared, levels.size() == 2 && variables.stream().anyMatch(v -> v.weight() != 0));
    if (broken) {
      return Optional.empty();
    }
    FactorSpec spec =
        new FactorSpec(
            declared,
            means,
            variables,
            choice.map(f -> new Schooling(f, levels, thresholds, cost)).stream().toList(),
            weights);
    spec.identificationFailure()
        .ifPresent(reason -> options.error("", "is not identified: " + reason));
    return Optional.of(spec);
  }

  private void fail(Options table, String key, String message) {
    table.error(key, message);
    broken = true;
  }

  private List<Factor> factors() {
    List<Factor> declared = new ArrayList<>();
    long combinations = 1;
    for (Map.Entry<String, Options> entry : factorTables.entrySet()) {
      Options factor = entry.getValue();
      declared.add(
          new Factor(
              entry.getKey(),
              (int) factor.integer("components", 2, 1, 10),
              factor.flag("known", true)));
      combinations =
          Math.min(
              MOST_COMBINATIONS + 1, combinations * declared.get(declared.size() - 1).components());
      if (!options.has("choice")) {
        factor.noEffect("known", "the model has no choice");
      }
    }
    if (declared.isEmpty()) {
      fail(options, FACTORS, "is missing. Name at least one, as in factors = [\"ability\"].");
    } else if (combinations > MOST_COMBINATIONS) {
      fail(options, FACTORS, "have more than 1,000 combinations of components. Give them fewer.");
    }
    return declared;
  }

  private Map<String, Formula> means() {
    Map<String, Formula> means = new TreeMap<>();
    factorTables.forEach(
        (name, table) ->
            table
                .text("mean")
                .flatMap(terms -> withTerms("mean_", table, "mean", terms))
                .ifPresent(formula -> means.put(name, formula)));
    return means;
  }

  private List<Double> levels() {
    List<Double> levels = options.numbers("levels");
    if (options.has("levels") && (levels.size() < 2 || Set.copyOf(levels).size() < levels.size())) {
      fail(
          options,
          "levels",
          "must list at least two different values of the choice, lowest level first.");
    }
    if (!options.has("choice")) {
      options.noEffect("levels", "the model has no choice");
    }
    return levels.size() < 2 ? List.of(0.0, 1.0) : levels;
  }

  private Optional<Formula> checked(Options table, String key, Optional<Formula> formula) {
    broken |= formula.isEmpty();
    formula.flatMap(Formula::whyNotPlain).ifPresent(reason -> fail(table, key, reason));
    return formula;
  }

  /** A formula from an option that gives only its right-hand side. */
  private Optional<Formula> withTerms(String outcome, Options table, String key, String terms) {
    try {
      Optional<Formula> formula =
          checked(table, key, Optional.of(Formula.parse(outcome + " ~ " + terms)));
      formula.ifPresent(parsed -> planner.uses(table, key, parsed.regressorColumns()));
      return formula;
    } catch (DataException e) {
      fail(table, key, String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  private void variables(
      Map<String, Options> kind, String sharedKey, int levels, List<Variable> variables) {
    String shared = options.text(sharedKey, "1");
    if (kind.values().stream().allMatch(table -> table.has("formula"))) {
      options.noEffect(sharedKey, "no equation is without a formula of its own");
    }
    int place = 0;
    for (Map.Entry<String, Options> entry : kind.entrySet()) {
      String name = entry.getKey();
      Options table = entry.getValue();
      boolean own = table.has("formula");
      Optional<Formula> formula =
          own
              ? checked(table, "formula", table.parsed("formula", Formula::parse))
              : withTerms(name, options, sharedKey, shared);
      boolean imputed = levels > 1 && options.has("earnings") && table.has("ages");
      formula.ifPresent(
          f ->
              planner.uses(
                  table,
                  own ? "formula" : "",
                  imputed ? f.regressorColumns() : own ? f.columns() : List.of(name)));
      if (imputed && formula.filter(f -> !f.outcome().name().equals(name)).isPresent()) {
        fail(table, "formula", "must explain " + name + ", which the earnings panel gives.");
      }
      if (variables.stream().anyMatch(v -> Table.fold(v.name()).equals(Table.fold(name)))) {
        fail(table, "", "has the name of another measurement or outcome.");
      }
      Response response = Responses.read(table, levels == 1);
      boolean binary = response.isDiscrete();
      String after = levels > 1 ? after(table, binary, variables).orElse("") : "";
      double weight = levels > 1 && !binary ? table.number("weight", 1) : 0;
      List<List<Double>> patterns = patterns(table, place++, levels);
      formula.ifPresent(
          f -> variables.add(new Variable(name, f, response, patterns, after, weight)));
    }
  }

  /** The outcome on whose state a binary one depends, if it is valid. */
  static Optional<String> after(Options table, boolean binary, List<Variable> earlier) {
    Optional<String> after =
        table
            .text("after")
            .filter(
                name ->
                    binary
                        && earlier.stream()
                            .anyMatch(
                                v -> v.name().equals(name) && v.isDiscrete() && v.isOutcome()));
    if (after.isEmpty() && table.has("after")) {
      table.error(
          "after", "must name an earlier binary outcome, and only a binary outcome can have it.");
    }
    return after;
  }

  private List<List<Double>> patterns(Options table, int place, int levels) {
    List<List<Double>> written =
        table.tables("loadings").stream().map(t -> Loadings.read(t, factors, 0)).toList();
    if (written.size() > 1 && written.size() != levels) {
      fail(
          table,
          "loadings",
          "must be one table"
              + (levels > 1 ? ", or one for each of the " + levels + " levels." : "."));
    }
    return IntStream.range(0, levels)
        .mapToObj(
            level ->
                written.isEmpty()
                    ? IntStream.range(0, factors.size())
                        .mapToObj(
                            k ->
                                Loadings.standard(
                                    k,
                                    levels > 1,
                                    place,
                                    level,
                                    measurements.size(),
                                    outcomes.size()))
                        .toList()
                    : written.get(Math.min(level, written.size() - 1)))
        .toList();
  }

  private List<Formula> thresholds(Optional<Formula> choice, int count) {
    List<String> written = options.texts("thresholds");
    if (count == 1) {
      options.noEffect("thresholds", "the choice has only two levels");
    } else if (written.size() > 1 && written.size() != count) {
      fail(
          options,
          "thresholds",
          "must be one text, or one for each of the " + count + " thresholds.");
    }
    return IntStream.range(0, choice.isPresent() ? count : 0)
        .mapToObj(
            s ->
                written.isEmpty() || count == 1
                    ? "1"
                    : written.get(Math.min(s, written.size() - 1)))
        .flatMap(terms -> withTerms("threshold_", options, "thresholds", terms).stream())
        .toList();
  }

  private List<Double> costLoadings(List<Factor> declared, boolean possible) {
    boolean restricted = options.flag("restricted", possible);
    Options table = options.table("cost_loadings");
    List<Double> loadings = Loadings.read(table, factors, Equation.FREE);
    if (restricted && !possible) {
      fail(options, "restricted", "needs a choice between two levels, and a continuous outcome.");
    } else if (!restricted) {
      options.noEffect("cost_loadings", "the choice is not the gain less a cost");
    }
    declared.stream()
        .filter(f -> !f.known())
        .forEach(f -> table.noEffect(f.name(), "people do not know that factor"));
    return restricted ? loadings : List.of();
  }
}
