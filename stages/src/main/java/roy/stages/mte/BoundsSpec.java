package roy.stages.mte;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.ResponseShapes;
import roy.stages.formula.Formula;
import roy.stages.options.Options;

/**
 * The options of the estimator {@code bounds}.
 *
 * @param bases the parts of the untreated's curve and of the treated's
 * @param moments none for the default
 * @param limits of the outcome; none for the sample's
 * @param grid the resistances at which shapes hold; none to put them on the coefficients
 * @param slack by what share the sum of the gaps in the moments may exceed its least
 */
record BoundsSpec(
    List<List<Part>> bases,
    List<Moment> moments,
    List<Double> limits,
    List<ResponseShapes.Shape> shapes,
    List<Double> grid,
    double slack,
    List<Target> targets)
    implements Serializable {
  /** {@code atPropensities} adds a knot at each propensity, and at each end of a target. */
  record Part(int degree, List<Double> knots, boolean atPropensities, Formula times)
      implements Serializable {}

  /** The coefficients of a regression: those that are kept, or else all. */
  record Moment(Formula formula, List<String> keep) implements Serializable {}

  /**
   * A LATE between two resistances, or else between the propensities at two values of the
   * instruments.
   */
  record Target(
      String name, List<Double> resistances, ColumnValues from, ColumnValues to, ColumnValues among)
      implements Serializable {}

  private enum Direction {
    NONE,
    INCREASING,
    DECREASING
  }

  private static final ColumnValues NONE = new ColumnValues(Map.of());

  static BoundsSpec read(Options model, Equations equations, ChosenEffects chosen) {
    Options options = model.table("bounds");
    if (!equations.choice().outcome().isColumn()) {
      model.error("choice", "must have a column on its left for the bounds.");
    }
    List<Part> both =
        parts(
            options,
            "basis",
            equations,
            List.of(
                new Part(2, List.of(0.25, 0.5, 0.75), false, Formula.parseTerms("1")),
                new Part(0, List.of(), false, equations.outcome())));
    List<Target> targets =
        new ArrayList<>(
            chosen.lates().stream()
                .map(late -> new Target(ChosenEffects.term(late), late, NONE, NONE, NONE))
                .toList());
    options
        .entries("targets")
        .forEach(
            (name, table) -> {
              if (table.has("resistances") == (table.has("from") && table.has("to"))
                  || List.of("ate", "tt", "tut").contains(name)) {
                table.error("", "needs a name of its own, and either resistances, or from and to.");
              }
              List<Double> resistances = MteOptions.interval(table, "resistances");
              within(table, "resistances", resistances);
              targets.add(
                  new Target(
                      name,
                      resistances,
                      ColumnValues.read(table.table("from"), equations.instruments()),
                      ColumnValues.read(table.table("to"), equations.instruments()),
                      ColumnValues.read(
                          table.table("among"), equations.outcome().regressorColumns())));
            });
    return new BoundsSpec(
        List.of(
            parts(options, "untreated", equations, both),
            parts(options, "treated", equations, both)),
        moments(options, equations),
        MteOptions.interval(model, "outcome_limits"),
        shapes(options),
        grid(options),
        options.number("slack", 1e-4, slack -> slack >= 0, "a number that is not negative"),
        targets);
  }

  private static void within(Options options, String key, List<Double> resistances) {
    if (resistances.stream().anyMatch(u -> u < 0 || u > 1)) {
      options.error(key, "must lie between 0 and 1.");
    }
  }

  private static List<Part> parts(
      Options options, String key, Equations equations, List<Part> fallback) {
    List<Part> parts =
        options.tables(key).stream()
            .map(
                table -> {
                  boolean atPropensities = table.is("knots", "propensities");
                  List<Double> knots = atPropensities ? List.of() : table.numbers("knots");
                  within(table, "knots", knots);
                  Formula times =
                      (table.has("times")
                              ? table.parsed("times", Formula::parseTerms)
                              : Optional.<Formula>empty())
                          .orElse(Formula.parseTerms("1"));
                  times
                      .regressorColumns()
                      .forEach(
                          column ->
                              table.isOneOf(
                                  "times", column, equations.outcome().regressorColumns()));
                  return new Part(
                      (int) table.integer("degree", 0, 0, 20), knots, atPropensities, times);
                })
            .toList();
    return parts.isEmpty() ? fallback : parts;
  }

  private static List<Moment> moments(Options options, Equations equations) {
    List<Moment> moments = new ArrayList<>();
    for (Options table : options.tables("moments")) {
      List<String> keep = table.texts("keep");
      table
          .parsed("formula", Formula::parse)
          .ifPresent(
              formula -> {
                if (!formula.outcome().identity().equals(equations.outcome().outcome().identity())
                    || !formula.fixedEffects().isEmpty()) {
                  table.error(
                      "formula", "needs the model's outcome on its left, and no absorbed effects.");
                }
                formula
                    .columns()
                    .forEach(column -> table.isOneOf("formula", column, equations.columns()));
                moments.add(new Moment(formula, keep));
              });
    }
    return moments;
  }

  private static List<ResponseShapes.Shape> shapes(Options options) {
    List<ResponseShapes.Shape> shapes = new ArrayList<>();
    Options monotone = options.table("monotone");
    for (String curve : List.of("untreated", "treated", "effect")) {
      Direction direction = monotone.choice(curve, Direction.NONE);
      if (direction != Direction.NONE) {
        shapes.add(
            new ResponseShapes.Shape(
                curve.equals("treated") ? 0 : curve.equals("effect") ? -1 : 1,
                curve.equals("untreated") ? 0 : 1,
                true,
                direction == Direction.INCREASING ? 0 : -Double.MAX_VALUE,
                direction == Direction.DECREASING ? 0 : Double.MAX_VALUE));
      }
    }
    List<Double> effect = MteOptions.interval(options, "effect_limits");
    if (!effect.isEmpty()) {
      shapes.add(new ResponseShapes.Shape(-1, 1, false, effect.get(0), effect.get(1)));
    }
    return shapes;
  }

  private static List<Double> grid(Options options) {
    if (options.is("grid", "coefficients")) {
      return List.of();
    }
    if (options.items("grid").size() > 1) {
      within(options, "grid", options.numbers("grid"));
      return options.numbers("grid");
    }
    return Arrays.stream(Vectors.grid(0, 1, (int) options.integer("grid", 101, 2, 10_001)))
        .boxed()
        .toList();
  }
}
