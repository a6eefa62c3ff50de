package roy.econometrics.mte;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * The family of one marginal treatment response, E(Y | u, x) under one choice: a sum of parts, in
 * each of which every spline in u multiplies every term in x. Coefficients run by part, term and
 * spline.
 */
public record ResponseBasis(List<Part> parts) {
  /** The terms have a row for each person. */
  public record Part(BSpline spline, Columns terms) {}

  int size() {
    return parts.stream().mapToInt(part -> part.spline().size() * part.terms().width()).sum();
  }

  /**
   * Maps factors to each function's sum over people of the factor times its integral between their
   * two limits.
   */
  UnaryOperator<double[]> between(double[] from, double[] to) {
    List<Columns> integrals =
        parts.stream()
            .map(
                part ->
                    Columns.ofRows(
                        IntStream.range(0, from.length)
                            .mapToObj(
                                i ->
                                    Vectors.plus(
                                        part.spline().integrals(to[i]),
                                        -1,
                                        part.spline().integrals(from[i])))
                            .toList(),
                        part.spline().size()))
            .toList();
    return factors ->
        Vectors.concat(
            IntStream.range(0, parts.size())
                .mapToObj(
                    p -> Vectors.concat(parts.get(p).terms().cross(factors, integrals.get(p))))
                .toArray(double[][]::new));
  }

  /** The functions, given each part's terms and splines. */
  double[] product(Function<Columns, double[]> terms, Function<BSpline, double[]> splines) {
    return Vectors.concat(
        parts.stream()
            .flatMap(
                part -> {
                  double[] own = splines.apply(part.spline());
                  return Arrays.stream(terms.apply(part.terms()))
                      .mapToObj(term -> Vectors.scaled(own, term));
                })
            .toArray(double[][]::new));
  }

  /** All parts' terms side by side. */
  Columns terms() {
    return parts.stream().map(Part::terms).reduce(Columns::append).orElseThrow();
  }

  /** What multiplies each of those terms in a curve, given each part's splines. */
  double[] slopes(double[] coefficients, Function<BSpline, double[]> splines) {
    DoubleStream.Builder slopes = DoubleStream.builder();
    int start = 0;
    for (Part part : parts) {
      double[] own = splines.apply(part.spline());
      for (int term = 0; term < part.terms().width(); term++, start += own.length) {
        slopes.add(Vectors.dot(own, coefficients, start));
      }
    }
    return slopes.build().toArray();
  }

  /** The mean products of the functions, over people and some resistances. */
  double[][] gram(double[] resistances) {
    double[][] ofTerms = Matrices.scaled(terms().gram(), 1.0 / terms().rows());
    List<double[]> splines = new ArrayList<>();
    IntStream.Builder termOf = IntStream.builder();
    int term = 0;
    for (Part part : parts) {
      Columns values =
          Columns.ofRows(
              Arrays.stream(resistances).mapToObj(part.spline()::at).toList(),
              part.spline().size());
      for (int own = 0; own < part.terms().width(); own++, term++) {
        splines.addAll(values.list());
        Collections.nCopies(values.width(), term).forEach(termOf::add);
      }
    }
    int[] terms = termOf.build().toArray();
    double[][] gram = Columns.of(resistances.length, splines).gram();
    return IntStream.range(0, terms.length)
        .mapToObj(
            a ->
                Vectors.generate(
                    terms.length,
                    b -> gram[a][b] * ofTerms[terms[a]][terms[b]] / resistances.length))
        .toArray(double[][]::new);
  }
}
