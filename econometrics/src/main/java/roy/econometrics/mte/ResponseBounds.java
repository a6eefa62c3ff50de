package roy.econometrics.mte;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.LinearProgram;

/**
 * The bounds of Mogstad, Santos and Torgovitsky (2018), sections 2 and 3. A moment and a target are
 * both linear in the coefficients of the two responses. First the sum of the absolute gaps in the
 * moments is minimised. Then a target is minimised and maximised among the curves that come as
 * close. Constraints on shape join the linear programme as they are broken, and stay for later
 * targets.
 */
public final class ResponseBounds {
  /** As shares of the outcome's range. */
  private static final double TOLERANCE = 1e-8;

  private static final int MOST_ROUNDS = 500;

  /**
   * Rows, over the untreated's coefficients and then the treated's, and what the data has for each.
   */
  public record Moments(double[][] rows, double[] values) {
    public Moments minus(Moments other) {
      return new Moments(
          Matrices.plus(rows, -1, other.rows), Vectors.plus(values, -1, other.values));
    }
  }

  /** A target's least or greatest value, with the coefficients of each curve that gives it. */
  public record Bound(double value, List<double[]> curves) {}

  private final ResponseShapes shapes;
  private final double scale;

  /**
   * To coefficients, from coordinates in which curves are orthonormal and in units of the scale.
   */
  private final double[][] transform;

  /**
   * No coordinate of a curve within the outcome's limits comes near this. The programme's variables
   * start from minus it.
   */
  private final double reach;

  private final Map<ResponseShapes.Cut, double[]> cuts = new LinkedHashMap<>();

  /** Takes the outcome's limits, which the shapes must impose. */
  public ResponseBounds(ResponseShapes shapes, double low, double high) {
    this.shapes = shapes;
    scale = high - low;
    reach = 3 * Math.max(-low, high) / scale;
    List<ResponseBasis> bases = shapes.bases();
    double[] resistances = Vectors.concat(Support.FULL.midpoints(100), middles(bases));
    int size = bases.get(0).size() + bases.get(1).size();
    double[][] gram = new double[size][size];
    Matrices.addBlock(gram, 0, 0, bases.get(0).gram(resistances));
    Matrices.addBlock(
        gram, bases.get(0).size(), bases.get(0).size(), bases.get(1).gram(resistances));
    Semidefinite factor = new Semidefinite(gram);
    double[][] roots = Matrices.transpose(factor.root());
    transform =
        IntStream.of(factor.kept())
            .mapToObj(j -> Vectors.scaled(factor.solve(roots[j]), scale))
            .toArray(double[][]::new);
  }

  /** The middles between all knots. */
  public static double[] middles(List<ResponseBasis> bases) {
    double[] ends =
        DoubleStream.concat(
                DoubleStream.of(0, 1),
                bases.stream()
                    .flatMap(basis -> basis.parts().stream())
                    .flatMap(part -> part.spline().knots().stream())
                    .mapToDouble(knot -> knot))
            .distinct()
            .sorted()
            .toArray();
    return Vectors.generate(ends.length - 1, k -> (ends[k] + ends[k + 1]) / 2);
  }

  /** Moments that are sums of outcomes. By arm, each has every person's factor were they in it. */
  public Moments moments(double[] propensity, List<Columns> factors, double[] values) {
    UnaryOperator<double[]> untreated =
        shapes.bases().get(0).between(propensity, Vectors.constant(propensity.length, 1));
    UnaryOperator<double[]> treated =
        shapes.bases().get(1).between(new double[propensity.length], propensity);
    return new Moments(
        IntStream.range(0, values.length)
            .mapToObj(
                m ->
                    Vectors.concat(
                        untreated.apply(factors.get(0).get(m)),
                        treated.apply(factors.get(1).get(m))))
            .toArray(double[][]::new),
        values);
  }

  /** The mean effect per net person with a resistance between their two limits. */
  public double[] target(double[] from, double[] to, double[] weights) {
    double[] shares = Vectors.scaled(weights, 1 / Vectors.dot(weights, Vectors.plus(to, -1, from)));
    return Vectors.concat(
        Vectors.scaled(shapes.bases().get(0).between(from, to).apply(shares), -1),
        shapes.bases().get(1).between(from, to).apply(shares));
  }

  /** The least sum of absolute gaps. */
  public double criterion(Moments moments) {
    return gaps(moments, solve(new double[transform.length], List.of(moments), Double.NaN));
  }

  /**
   * The least such sum for some other moments, among the curves whose own is within an allowance.
   */
  public double criterionWithin(Moments moments, double allowance, Moments other) {
    return gaps(other, solve(new double[transform.length], List.of(moments, other), allowance));
  }

  /** The upper one for a sign of 1, and the lower one for −1. */
  public Bound bound(Moments moments, double allowance, double[] target, int sign) {
    double[] coefficients =
        solve(
            Vectors.scaled(Matrices.times(transform, target), -sign / scale),
            List.of(moments),
            allowance);
    return new Bound(Vectors.dot(target, coefficients), split(coefficients));
  }

  /** One arm's curve at a resistance, with the terms at their weighted means. */
  public double at(Bound bound, int arm, double[] weights, double resistance) {
    ResponseBasis basis = shapes.bases().get(arm);
    return Vectors.dot(
        basis.terms().means(weights),
        basis.slopes(bound.curves().get(arm), spline -> spline.at(resistance)));
  }

  private double gaps(Moments moments, double[] coefficients) {
    double sum =
        Vectors.sum(
            Vectors.map(
                Vectors.plus(Matrices.times(moments.rows(), coefficients), -1, moments.values()),
                Math::abs));
    return sum < TOLERANCE * scale ? 0 : sum;
  }

  private List<double[]> split(double[] coefficients) {
    int untreated = shapes.bases().get(0).size();
    return List.of(
        Arrays.copyOf(coefficients, untreated),
        Arrays.copyOfRange(coefficients, untreated, coefficients.length));
  }

  /**
   * The first moments' gaps are held within the allowance, unless it is NaN. All other gaps are
   * minimised with the costs.
   */
  private double[] solve(double[] costs, List<Moments> moments, double allowance) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double[] coordinates =
          Vectors.map(
              Arrays.copyOf(
                  program(costs, moments, allowance)
                      .solve()
                      .orElseThrow(
                          () ->
                              new EstimationException(
                                  "No curves have all the shapes that are asked for.")),
                  transform.length),
              shifted -> shifted - reach);
      double[] coefficients = Columns.of(transform).times(coordinates);
      int before = cuts.size();
      shapes
          .broken(split(coefficients), TOLERANCE * scale)
          .forEach(
              cut ->
                  cuts.computeIfAbsent(cut, fresh -> Matrices.times(transform, shapes.row(cut))));
      if (cuts.size() == before) {
        if (Vectors.max(Vectors.map(coordinates, Math::abs)) > 0.999 * reach) {
          throw new EstimationException(
              "The grid is too coarse to hold curves of this basis within the outcome's limits.");
        }
        return coefficients;
      }
    }
    throw new EstimationException(
        "The linear programme of the bounds did not settle. Use a smaller basis.");
  }

  /** Its variables are the shifted coordinates, and then each moment's gap above and below. */
  private LinearProgram program(double[] costs, List<Moments> moments, double allowance) {
    int size = transform.length;
    int held = Double.isNaN(allowance) ? 0 : 2 * moments.get(0).values().length;
    int gaps = 2 * moments.stream().mapToInt(own -> own.values().length).sum();
    LinearProgram program =
        new LinearProgram(
            Vectors.concat(costs, new double[held], Vectors.constant(gaps - held, 1)));
    int next = size;
    for (Moments own : moments) {
      for (int m = 0; m < own.values().length; m++, next += 2) {
        double[] row = Vectors.scaled(Matrices.times(transform, own.rows()[m]), 1 / scale);
        program.equal(
            Vectors.concat(row, new double[next - size], new double[] {-1, 1}),
            own.values()[m] / scale + reach * Vectors.sum(row));
      }
    }
    if (held > 0) {
      program.atMost(
          Vectors.concat(new double[size], Vectors.constant(held, 1)),
          allowance / scale + TOLERANCE);
    }
    Stream.of(Matrices.identity(size)).forEach(row -> program.atMost(row, 2 * reach));
    cuts.forEach(
        (cut, row) -> {
          double length = Vectors.norm(row);
          program.atMost(
              Vectors.scaled(row, 1 / length),
              (shapes.limit(cut) + reach * Vectors.sum(row)) / length);
        });
    return program;
  }
}
