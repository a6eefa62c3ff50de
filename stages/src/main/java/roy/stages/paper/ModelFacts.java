package roy.stages.paper;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.report.Presentation;

/**
 * What a table or a figure knows of a model, a policy or a cell of a grid, besides its estimates.
 *
 * @param block the name in the study file, which a grid's cells share
 * @param interest its terms of interest
 * @param controls the named sets of controls that it has
 * @param bases the names that the base levels' dummies would have
 */
public record ModelFacts(
    String name,
    String block,
    Coordinates place,
    List<String> interest,
    List<String> regressors,
    List<String> controls,
    List<String> fixedEffects,
    List<String> bases,
    String errorsNote,
    String weightsNote)
    implements Serializable {
  /** The ways in which a grid's cells differ. */
  public enum Dimension {
    NONE,
    OUTCOME,
    SUBGROUP,
    SPECIFICATION
  }

  /**
   * A model's place in its grid. What does not apply is empty.
   *
   * @param subgroup its name, or its values with commas between them
   * @param by the columns that have those values
   */
  public record Coordinates(String outcome, String subgroup, List<String> by, String specification)
      implements Serializable {
    public static final Coordinates NONE = new Coordinates("", "", List.of(), "");

    public String along(Dimension dimension) {
      return switch (dimension) {
        case NONE -> "";
        case OUTCOME -> outcome;
        case SUBGROUP -> subgroup;
        case SPECIFICATION -> specification;
      };
    }
  }

  public static ModelFacts of(
      Planner planner,
      String block,
      Coordinates place,
      List<String> interest,
      List<String> controls) {
    List<Formula> formulas = planner.formulas().stream().limit(1).toList();
    List<Term> terms =
        formulas.stream()
            .flatMap(
                formula ->
                    Stream.concat(formula.endogenous().stream(), formula.regressors().stream()))
            .toList();
    return new ModelFacts(
        planner.name(),
        block,
        place.outcome().isEmpty() && !formulas.isEmpty()
            ? new Coordinates(
                formulas.get(0).outcome().name(),
                place.subgroup(),
                place.by(),
                place.specification())
            : place,
        interest,
        terms.stream().filter(term -> !term.atoms().isEmpty()).map(Term::name).toList(),
        controls,
        formulas.stream()
            .flatMap(
                formula ->
                    Stream.concat(
                        formula.fixedEffects().stream().map(set -> String.join(":", set)),
                        formula.slopes().stream().map(Formula.Slope::name)))
            .toList(),
        terms.stream()
            .flatMap(term -> term.atoms().stream())
            .flatMap(atom -> atom.bases().stream().map(atom::nameOf))
            .distinct()
            .toList(),
        planner.errorsNote(),
        planner.design().weightsNote());
  }

  public boolean isCell() {
    return !name.equals(block);
  }

  /** In words. */
  String label(Dimension dimension, Presentation page) {
    String value = place.along(dimension);
    if (value.isEmpty() || dimension != Dimension.SUBGROUP || place.by().isEmpty()) {
      return value.isEmpty() || dimension == Dimension.SUBGROUP
          ? value
          : dimension == Dimension.OUTCOME ? page.label(value) : "Specification " + value;
    }
    String[] levels = value.split(", ", place.by().size());
    return IntStream.range(0, levels.length)
        .mapToObj(k -> page.level(place.by().get(k), levels[k]))
        .collect(Collectors.joining(", "));
  }

  /** The dimensions along which some models differ. */
  static List<Dimension> varying(Collection<ModelFacts> models) {
    return Stream.of(Dimension.values())
        .filter(
            dimension ->
                models.stream().map(model -> model.place().along(dimension)).distinct().count() > 1)
        .toList();
  }

  /** What an exhibit of some models reads. */
  static Map<String, Estimates> estimates(
      StageContext context, Presentation page, List<ModelFacts> models) {
    context.numbered(Sample.LABELS).forEach(page::addLabels);
    return models.stream()
        .map(ModelFacts::name)
        .distinct()
        .collect(
            Collectors.toMap(name -> name, name -> Estimates.from(context.input(inputOf(name)))));
  }

  static String inputOf(String model) {
    return "model." + model;
  }
}
