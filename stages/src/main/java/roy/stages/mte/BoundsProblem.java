package roy.stages.mte;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.BSpline;
import roy.econometrics.mte.ResponseBasis;
import roy.econometrics.mte.ResponseBounds;
import roy.econometrics.mte.ResponseShapes;
import roy.stages.clean.ChangeColumns;
import roy.stages.contract.StageContext;
import roy.stages.formula.Design;
import roy.stages.formula.Levels;

/** A model's or a policy's bounds, on cells of people who differ only in their outcome. */
final class BoundsProblem {
  private static final int MOST_KNOTS = 100;

  /** The people of a target, with the two ends of their resistances. */
  private record Span(double[] from, double[] to, double[] among) {}

  final MteDesign design;
  private final FitResponseBounds stage;
  private final Groups cells;
  private final int[] firsts;
  private final Table table;
  private final BoundsMoments moments;
  private final List<Columns> shifts = new ArrayList<>();
  private final double[] limits;

  BoundsProblem(FitResponseBounds stage, StageContext context) {
    this.stage = stage;
    design = new MteDesign(stage.equations(), context);
    Table all = design.rows.table();
    List<Columns> changed =
        context.numbered(ChangeColumns.CHANGED).stream()
            .map(changes -> design.z.evaluateOther(ChangeColumns.apply(changes, design.rows)))
            .toList();
    cells =
        Stream.concat(
                Stream.concat(
                        stage.equations().outcome().regressorColumns().stream(),
                        stage.equations().choice().columns().stream())
                    .map(all::column)
                    .map(
                        column ->
                            column.isText()
                                ? Levels.of(column).groups()
                                : Groups.of(column.numbers())),
                changed.stream().flatMap(own -> own.list().stream()).map(Groups::of))
            .reduce(Groups::cross)
            .orElseThrow();
    firsts = Stream.of(cells.members()).mapToInt(rows -> rows[0]).toArray();
    table = all.take(firsts);
    changed.forEach(own -> shifts.add(own.take(firsts)));
    moments = new BoundsMoments(stage.spec().moments(), design, table);
    double[] seen = {Vectors.min(design.sample.outcome()), Vectors.max(design.sample.outcome())};
    limits =
        stage.spec().limits().isEmpty()
            ? seen
            : stage.spec().limits().stream().mapToDouble(limit -> limit).toArray();
  }

  /** Under one set of weights, with the choice's coefficients that go with them. */
  final class Solved {
    final double[] weights;
    final ResponseBounds bounds;
    final ResponseBounds.Moments own;
    final double criterion;
    private final double[] sums;
    private final double[] propensity;
    private final Map<String, Span> spans = new LinkedHashMap<>();

    Solved(double[] rowWeights, double[] choice) {
      weights = cells.sums(rowWeights);
      sums = cells.sums(rowWeights, design.sample.outcome());
      double[] index = Vectors.take(design.sample.zTimes(choice), firsts);
      propensity = stage.link().probabilities(index);
      double[] rest = Vectors.plus(index, -1, design.z.evaluate(table).times(choice));
      findSpans(z -> stage.link().probabilities(Vectors.plus(rest, 1, z.times(choice))));
      bounds = new ResponseBounds(shapes(), limits[0], limits[1]);
      own = moments.of(bounds, propensity, weights, sums);
      criterion = bounds.criterion(own);
    }

    private void findSpans(Function<Columns, double[]> propensityAt) {
      double[] ones = Vectors.constant(firsts.length, 1);
      for (int k = 0; k < shifts.size(); k++) {
        spans.put(
            k == 0 ? "prte" : EvaluatePolicy.sweepTerm("prte", stage.sizes().get(k)),
            new Span(propensity, propensityAt.apply(shifts.get(k)), ones));
      }
      if (shifts.isEmpty()) {
        spans.put("ate", new Span(new double[firsts.length], ones, ones));
        spans.put("tt", new Span(new double[firsts.length], propensity, ones));
        spans.put("tut", new Span(propensity, ones, ones));
        for (BoundsSpec.Target target : stage.spec().targets()) {
          IntFunction<double[]> end =
              k ->
                  target.resistances().isEmpty()
                      ? propensityAt.apply(
                          design.z.evaluateOther(
                              (k == 0 ? target.from() : target.to()).setIn(table)))
                      : Vectors.scaled(ones, target.resistances().get(k));
          spans.put(
              target.name(), new Span(end.apply(0), end.apply(1), target.among().heldIn(table)));
        }
      }
    }

    private ResponseShapes shapes() {
      List<ResponseBasis> bases =
          stage.spec().bases().stream()
              .map(
                  parts ->
                      new ResponseBasis(
                          parts.stream()
                              .map(
                                  part ->
                                      new ResponseBasis.Part(
                                          new BSpline(part.degree(), knots(part)),
                                          Design.of(
                                                  part.times().regressors(), List.of(), true, table)
                                              .evaluate(table)))
                              .toList()))
              .toList();
      List<ResponseShapes.Shape> shapes =
          Stream.concat(
                  stage.spec().shapes().stream(),
                  Stream.of(
                      new ResponseShapes.Shape(1, 0, false, limits[0], limits[1]),
                      new ResponseShapes.Shape(0, 1, false, limits[0], limits[1])))
              .toList();
      boolean steps =
          bases.stream()
              .flatMap(basis -> basis.parts().stream())
              .anyMatch(part -> part.spline().degree() == 0 && part.spline().size() > 1);
      return stage.spec().grid().isEmpty()
          ? ResponseShapes.onCoefficients(bases, shapes)
          : ResponseShapes.onGrid(
              bases,
              shapes,
              DoubleStream.concat(
                      stage.spec().grid().stream().mapToDouble(u -> u),
                      DoubleStream.of(steps ? ResponseBounds.middles(bases) : new double[0]))
                  .distinct()
                  .sorted()
                  .toArray());
    }

    private List<Double> knots(BoundsSpec.Part part) {
      List<Double> knots =
          (part.atPropensities()
                  ? Stream.concat(
                          Stream.of(propensity),
                          spans.values().stream()
                              .flatMap(span -> Stream.of(span.from(), span.to())))
                      .flatMapToDouble(DoubleStream::of)
                      .map(p -> Math.rint(p * 1e9) / 1e9)
                      .boxed()
                  : part.knots().stream())
              .filter(knot -> knot > 0 && knot < 1)
              .distinct()
              .sorted()
              .toList();
      if (knots.size() > MOST_KNOTS) {
        throw new DataException(
            "A basis of the bounds has %,d knots, but may have at most %d. List fewer.",
            knots.size(), MOST_KNOTS);
      }
      return knots;
    }

    private double allowance() {
      return (1 + stage.spec().slack()) * criterion;
    }

    /** Gives each target that moves anybody its name, and its two bounds. */
    void forEach(BiConsumer<String, List<ResponseBounds.Bound>> each) {
      spans.forEach(
          (name, span) -> {
            double[] among = Vectors.product(weights, span.among());
            if (Math.abs(Vectors.dot(among, Vectors.plus(span.to(), -1, span.from())))
                > 1e-10 * Vectors.sum(weights)) {
              double[] target = bounds.target(span.from(), span.to(), among);
              each.accept(
                  name,
                  List.of(
                      bounds.bound(own, allowance(), target, -1),
                      bounds.bound(own, allowance(), target, 1)));
            }
          });
    }

    Set<String> targets() {
      return spans.keySet();
    }

    /** The share treated without the policy, and with it. */
    double[] enrolment() {
      return new double[] {
        Vectors.mean(propensity, weights),
        Vectors.mean(Objects.requireNonNull(spans.get("prte")).to(), weights)
      };
    }

    /**
     * A replicate's recentred criterion, over the curves that fit this sample best (Bugni, Canay
     * and Shi 2015).
     */
    double recentred(Solved replicate) {
      ResponseBounds fresh = new ResponseBounds(shapes(), limits[0], limits[1]);
      ResponseBounds.Moments other =
          moments.of(fresh, replicate.propensity, replicate.weights, replicate.sums);
      return other.values().length == own.values().length
          ? fresh.criterionWithin(own, allowance(), other.minus(own))
          : Double.NaN;
    }
  }
}
