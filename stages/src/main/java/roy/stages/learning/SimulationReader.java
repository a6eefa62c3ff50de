package roy.stages.learning;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.econometrics.learning.Menu;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.options.Options;
import roy.stages.simulate.Covariates;

/** Reads the true parameters of a simulated panel. They are named as the estimates are. */
final class SimulationReader {
  private final Options options;
  private final Estimates values = new Estimates();
  private final Map<SpecReader.Source, Map<String, Double>> tables = new HashMap<>();

  private SimulationReader(Options options) {
    this.options = options;
  }

  static Stage read(Options options) {
    return new SimulationReader(options).read();
  }

  private Stage read() {
    Covariates covariates = Covariates.read(options);
    SpecReader reader = new SpecReader(options, this::terms);
    Optional<LearningSpec> read = reader.read();
    if (read.isEmpty()) {
      options.abandon();
      // The study has errors, so this never runs.
      return new ShareSeed();
    }
    LearningSpec spec = read.get();
    StateNames names = new StateNames(spec);
    reader.sources.forEach(
        (equation, source) ->
            tables
                .getOrDefault(source, Map.of())
                .forEach(
                    (term, value) -> {
                      Term parsed = Formula.parseTerm(term);
                      spec.termsOf(equation).stream()
                          .filter(
                              own -> Formula.parseTerm(own).identity().equals(parsed.identity()))
                          .forEach(own -> values.put(equation, own, value));
                      List<String> known =
                          Stream.concat(covariates.names().stream(), names.all().stream()).toList();
                      parsed
                          .columns()
                          .forEach(column -> source.table().isOneOf(source.key(), column, known));
                    }));
    for (LearningSpec.Signal signal : spec.signals()) {
      signal(
          signal,
          requireNonNull((signal.isWage() ? reader.sectors : reader.schools).get(signal.name())));
    }
    abilities(spec);
    list(
        options,
        "type_shares",
        ParameterRows.TYPES,
        ParameterRows.numbered("type_", 1, spec.types()),
        1.0 / spec.types());
    if (Math.abs(Vectors.sum(values.values(ParameterRows.TYPES)) - 1) > 1e-9) {
      options.error("type_shares", "must add up to 1.");
    }
    Options utilities = options.table(ParameterRows.UTILITIES);
    Menu menu = spec.menu();
    Stream.concat(
            IntStream.range(0, menu.statuses())
                .mapToObj(menu::alternatives)
                .flatMap(List::stream)
                .map(spec::nameOf)
                .filter(name -> name.contains(":")),
            Stream.of(ParameterRows.EXPECTED_WAGE))
        .forEach(term -> values.put(ParameterRows.UTILITIES, term, utilities.number(term, 0)));
    Options missing = options.table("missing");
    Map<String, Double> shares = new TreeMap<>();
    Stream.of("grade", "major", "wage")
        .forEach(
            kind ->
                shares.put(
                    kind,
                    missing.number(
                        kind, 0, share -> share >= 0 && share < 1, "a share from 0 to below 1")));
    Map<String, Map<String, Double>> parameters = new TreeMap<>();
    values.forEach(
        (group, term, estimate) ->
            parameters.computeIfAbsent(group, key -> new TreeMap<>()).put(term, estimate.value()));
    return new SimulateLearning(
        covariates,
        spec,
        SolverOptions.read(options, spec),
        parameters,
        (int) options.integer("periods", 10, 2, 60),
        (int) options.integer("first_year", 2000, 0, 9999),
        (int) options.integer("cohorts", 5, 1, 50),
        shares);
  }

  private List<String> terms(SpecReader.Source source) {
    if (source.key().endsWith("probabilities")) {
      return SpecReader.formula(source);
    }
    Options table = source.table().table(source.key());
    Map<String, Double> own = new LinkedHashMap<>();
    for (String key : table.keys()) {
      double value = table.number(key, 0);
      try {
        own.put(Formula.parseTerm(key).name(), value);
      } catch (DataException e) {
        table.error(key, String.valueOf(e.getMessage()));
      }
    }
    tables.put(source, own);
    return List.copyOf(own.keySet());
  }

  private void signal(LearningSpec.Signal signal, Options table) {
    list(table, "noise", ParameterRows.VARIANCES, ParameterRows.varianceNames(signal), 1);
    if (signal.indexFrom() > 0) {
      values.put(
          signal.group(),
          ParameterRows.INDEX,
          new double[] {
            table.number(ParameterRows.INDEX.get(0), 0),
            table.positive(ParameterRows.INDEX.get(1), 1)
          });
    }
    if (signal.isWage()) {
      values.put(
          ParameterRows.SHOCKS,
          "persistence_" + signal.name(),
          table.number("persistence", 0.8, p -> Math.abs(p) < 1, "a number between -1 and 1"));
      values.put(ParameterRows.SHOCKS, "sd_" + signal.name(), table.positive("shock_sd", 0.03));
    }
  }

  /** Positive numbers, one for each term. */
  private void list(Options table, String key, String group, List<String> terms, double fallback) {
    List<Double> given = table.numbers(key);
    boolean fits = given.size() == terms.size() && given.stream().allMatch(value -> value > 0);
    if (table.has(key) && !fits) {
      table.error(key, "must have " + Numbers.count(terms.size(), "positive number") + ".");
    }
    values.put(group, terms, Vectors.generate(terms.size(), k -> fits ? given.get(k) : fallback));
  }

  private void abilities(LearningSpec spec) {
    Options variances = options.table(ParameterRows.ABILITY_VARIANCES);
    Options pairs = options.table(ParameterRows.CORRELATIONS);
    List<String> names = spec.abilities();
    double[][] correlations = Matrices.identity(names.size());
    for (int a = 0; a < names.size(); a++) {
      for (int b = 0; b < a; b++) {
        correlations[a][b] =
            pairs.number(
                names.get(a) + ":" + names.get(b),
                pairs.number(names.get(b) + ":" + names.get(a), 0));
        correlations[b][a] = correlations[a][b];
      }
    }
    if (Cholesky.of(correlations).isEmpty()) {
      options.error(
          ParameterRows.CORRELATIONS,
          "are not those of any distribution: their matrix must be positive definite.");
    }
    double[][] root = new Semidefinite(correlations).root();
    for (int a = 0; a < names.size(); a++) {
      values.put(
          "root." + names.get(a),
          names,
          Vectors.scaled(
              root[a],
              Math.sqrt(
                  variances.number(
                      names.get(a), 0, v -> v >= 0, "a number that is not negative"))));
    }
  }
}
