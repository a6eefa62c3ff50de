package roy.econometrics.mte;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * What is assumed of the two responses, at every x and at some places along u. There are too many
 * such constraints to write out, so it finds those that a pair of curves breaks.
 */
public final class ResponseShapes {
  /**
   * Limits on a sum of the two curves.
   *
   * @param steps whether they are on its changes from one place to the next
   */
  public record Shape(double ofUntreated, double ofTreated, boolean steps, double low, double high)
      implements Serializable {}

  /**
   * One constraint: a shape's upper limit, or with a sign of −1 its lower one, for one person at
   * one place.
   */
  record Cut(int shape, int sign, int person, int place) {}

  private final List<ResponseBasis> bases;
  private final List<Shape> shapes;
  private final List<Function<BSpline, double[]>> places;

  /** One for each distinct x, and by arm their terms. */
  private final int[] people;

  private final List<Columns> terms;

  /** Each place gives the splines' values there. */
  private ResponseShapes(
      List<ResponseBasis> bases, List<Shape> shapes, List<Function<BSpline, double[]>> places) {
    this.bases = bases;
    this.shapes = shapes;
    this.places = places.stream().map(this::remembered).toList();
    people =
        Stream.of(
                bases.stream()
                    .flatMap(basis -> basis.terms().list().stream())
                    .map(Groups::of)
                    .reduce(Groups::cross)
                    .orElseThrow()
                    .members())
            .mapToInt(rows -> rows[0])
            .toArray();
    terms = bases.stream().map(basis -> basis.terms().take(people)).toList();
  }

  private Function<BSpline, double[]> remembered(Function<BSpline, double[]> place) {
    Map<BSpline, double[]> values = new HashMap<>();
    bases.forEach(
        basis ->
            basis.parts().forEach(part -> values.put(part.spline(), place.apply(part.spline()))));
    return spline -> Objects.requireNonNull(values.get(spline));
  }

  /** On a grid of resistances, in ascending order. */
  public static ResponseShapes onGrid(
      List<ResponseBasis> bases, List<Shape> shapes, double[] grid) {
    return new ResponseShapes(
        bases,
        shapes,
        Arrays.stream(grid)
            .<Function<BSpline, double[]>>mapToObj(u -> spline -> spline.at(u))
            .toList());
  }

  /**
   * On the splines' coefficients, which is enough for them to hold at every u, and more than is
   * needed. All parts that vary with u must have one spline.
   */
  public static ResponseShapes onCoefficients(List<ResponseBasis> bases, List<Shape> shapes) {
    List<BSpline> splines =
        bases.stream()
            .flatMap(basis -> basis.parts().stream())
            .map(ResponseBasis.Part::spline)
            .filter(spline -> spline.size() > 1)
            .distinct()
            .toList();
    if (splines.size() != 1) {
      throw new EstimationException(
          "Shapes on the coefficients need one spline in all parts of both curves that vary with u.");
    }
    return new ResponseShapes(
        bases,
        shapes,
        Stream.of(Matrices.identity(splines.get(0).size()))
            .<Function<BSpline, double[]>>map(
                own -> spline -> spline.size() == 1 ? new double[] {1} : own)
            .toList());
  }

  List<ResponseBasis> bases() {
    return bases;
  }

  /**
   * For each shape and side, the constraints that are broken by more than their neighbours along u,
   * each for the person for whom it is worst.
   */
  List<Cut> broken(List<double[]> coefficients, double tolerance) {
    double[][] gaps = new double[2 * shapes.size()][places.size()];
    int[][] worst = new int[gaps.length][places.size()];
    double[][] before = new double[shapes.size()][];
    for (int g = 0; g < places.size(); g++) {
      double[] untreated =
          terms.get(0).times(bases.get(0).slopes(coefficients.get(0), places.get(g)));
      double[] treated =
          terms.get(1).times(bases.get(1).slopes(coefficients.get(1), places.get(g)));
      for (int s = 0; s < shapes.size(); s++) {
        Shape shape = shapes.get(s);
        double[] level =
            Vectors.plus(
                Vectors.scaled(untreated, shape.ofUntreated()), shape.ofTreated(), treated);
        double[] values =
            !shape.steps() ? level : Vectors.plus(level, -1, g == 0 ? level : before[s]);
        before[s] = level;
        worst[2 * s][g] = Vectors.placeOfMax(values);
        worst[2 * s + 1][g] = Vectors.placeOfMax(Vectors.scaled(values, -1));
        gaps[2 * s][g] = values[worst[2 * s][g]] - shape.high();
        gaps[2 * s + 1][g] = shape.low() - values[worst[2 * s + 1][g]];
      }
    }
    List<Cut> cuts = new ArrayList<>();
    for (int side = 0; side < gaps.length; side++) {
      double[] own = gaps[side];
      for (int g = 0; g < own.length; g++) {
        if (own[g] > tolerance
            && (g == 0 || own[g] > own[g - 1])
            && (g + 1 == own.length || own[g] >= own[g + 1])) {
          cuts.add(new Cut(side / 2, 1 - 2 * (side % 2), people[worst[side][g]], g));
        }
      }
    }
    return cuts;
  }

  /** A cut is that this row times both curves' coefficients is at most its {@link #limit}. */
  double[] row(Cut cut) {
    Shape shape = shapes.get(cut.shape());
    IntFunction<double[]> at =
        place ->
            Vectors.concat(
                IntStream.range(0, 2)
                    .mapToObj(
                        arm ->
                            Vectors.scaled(
                                bases
                                    .get(arm)
                                    .product(
                                        own ->
                                            Vectors.generate(
                                                own.width(), j -> own.get(j)[cut.person()]),
                                        places.get(place)),
                                cut.sign() * (arm == 0 ? shape.ofUntreated() : shape.ofTreated())))
                    .toArray(double[][]::new));
    return shape.steps()
        ? Vectors.plus(at.apply(cut.place()), -1, at.apply(cut.place() - 1))
        : at.apply(cut.place());
  }

  double limit(Cut cut) {
    return cut.sign() > 0 ? shapes.get(cut.shape()).high() : -shapes.get(cut.shape()).low();
  }
}
