package roy.stages.learning;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.learning.LearningModel;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.Outcome;
import roy.econometrics.learning.Regressor;
import roy.econometrics.learning.Slots;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.stages.formula.Atom;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;

/**
 * Turns a model's terms into functions of the state, and of traits that it takes from each person's
 * row.
 */
final class ModelBuilder {
  private final LearningSpec spec;
  private final StateNames names;
  private final Table people;
  private final Map<String, double[]> traits = new LinkedHashMap<>();
  private final Map<String, Double> centres = new HashMap<>();
  final LearningModel model;

  ModelBuilder(LearningSpec spec, Table people, int years) {
    this.spec = spec;
    this.people = people;
    names = new StateNames(spec);
    traits.put(Term.INTERCEPT, Vectors.constant(people.rows(), 1));
    Menu menu = spec.menu();
    model =
        new LearningModel(
            menu,
            spec.abilities().size(),
            spec.signals().stream()
                .map(
                    s ->
                        new Outcome(
                            s.group(),
                            spec.abilities().indexOf(s.ability()),
                            regressors(s.group()),
                            s.variances(),
                            s.indexFrom()))
                .toList(),
            years,
            regressors(LearningSpec.GRADUATION),
            spec.components().stream().map(LearningSpec::utilityOf).map(this::regressors).toList(),
            IntStream.range(0, menu.statuses())
                .mapToObj(LearningSpec::probabilitiesOf)
                .map(this::regressors)
                .toList(),
            spec.byAlternative(),
            spec.shrinkTypes(),
            spec.foresight().discount(),
            spec.jobNames().indexOf(spec.foresight().graduateBase()),
            spec.foresight().points());
  }

  Centres centres() {
    return new Centres(
        traits.keySet().stream().mapToDouble(trait -> centres.getOrDefault(trait, 0.0)).toArray());
  }

  double[] traitsOf(int person) {
    return traits.values().stream().mapToDouble(column -> column[person]).toArray();
  }

  private Regressor[] regressors(String equation) {
    List<Term> terms = spec.termsOf(equation).stream().map(Formula::parseTerm).toList();
    return terms.stream().flatMap(term -> regressors(term, terms)).toArray(Regressor[]::new);
  }

  /** One for each level, if the term has a factor. */
  private Stream<Regressor> regressors(Term term, List<Term> all) {
    Map<Boolean, List<Atom>> byKind =
        term.atoms().stream()
            .collect(
                Collectors.partitioningBy(atom -> atom.columns().stream().anyMatch(names::has)));
    Term fixed = new Term(byKind.getOrDefault(false, List.of()));
    Term kept = new Term(byKind.getOrDefault(true, List.of()));
    int belief = kept.columns().stream().mapToInt(names::belief).max().orElse(Menu.NONE);
    List<Atom> ofState =
        kept.atoms().stream().filter(atom -> names.belief(atom.columns().get(0)) < 0).toList();
    int[] slots =
        ofState.isEmpty()
            ? new int[] {Slots.ONE}
            : new Term(ofState).columns().stream().mapToInt(names::slot).toArray();
    ToDoubleFunction<double[]> function =
        ofState.size() <= 1 && ofState.stream().allMatch(Atom::isColumn)
            ? null
            : ofState.stream()
                .map(atom -> atom.compile(names::slot))
                .reduce((a, b) -> state -> a.applyAsDouble(state) * b.applyAsDouble(state))
                .orElseThrow();
    boolean spanned = all.stream().anyMatch(other -> other.identity().equals(kept.identity()));
    Design design =
        Design.of(
            List.of(fixed),
            fixed.atoms().size() > 1 && kept.atoms().isEmpty() ? all : List.of(),
            spanned,
            people);
    Columns values = design.evaluate(people);
    return IntStream.range(0, design.size())
        .mapToObj(
            j -> {
              String trait = design.names().get(j);
              double centre = spanned && function == null ? Centres.of(values.get(j)) : 0;
              String key = centre == 0 ? trait : trait + " less its mean";
              centres.put(key, centre);
              traits.putIfAbsent(key, Vectors.map(values.get(j), value -> value - centre));
              String name =
                  trait.equals(fixed.name())
                      ? term.name()
                      : kept.atoms().isEmpty() ? trait : trait + ":" + kept.name();
              return new Regressor(
                  name, List.copyOf(traits.keySet()).indexOf(key), slots, function, belief);
            });
  }
}
