package roy.econometrics.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * Whether the covariances of the equations determine the loadings and the factors' variances
 * (section 4.1). The pattern of equation 21 is enough but not needed (footnote 21), so after the
 * plain counts the test is the rank of the covariances' derivatives at a point in general position.
 */
public final class Identification {
  private static final double STEP = 1e-5;

  /** A loading, or a factor's variance if the equation is −1. */
  private record Unknown(int equation, int factor) {}

  private final FactorModel model;
  private final List<int[]> pairs = new ArrayList<>();
  private final List<Unknown> unknowns = new ArrayList<>();

  private Identification(FactorModel model, BiPredicate<Equation, Equation> together) {
    this.model = model;
    IntStream.range(0, model.factors().size()).forEach(k -> unknowns.add(new Unknown(-1, k)));
    for (int e = 0; e < model.equations().size(); e++) {
      for (int f = 0; f < e; f++) {
        if (together.test(model.equation(e), model.equation(f))) {
          pairs.add(new int[] {e, f});
        }
      }
      for (int k = 0; k < model.factors().size(); k++) {
        if (model.equation(e).isFree(k)) {
          unknowns.add(new Unknown(e, k));
        }
      }
    }
  }

  /** Why the model is not identified, even with nothing missing; empty if it is. */
  public static Optional<String> failure(FactorModel model) {
    return new Identification(model, (a, b) -> a.domain().overlaps(b.domain())).failure();
  }

  /** The same, from only those covariances that these people show. */
  public static Optional<String> failure(FactorModel model, FactorData data) {
    return new Identification(
            model,
            (a, b) ->
                IntStream.range(0, data.people())
                    .anyMatch(i -> data.shows(a, i) && data.shows(b, i)))
        .failure()
        .or(() -> ofMeans(model, data));
  }

  /**
   * A covariate moves an equation by its own coefficient, and by loadings times δ. So δ rests on
   * the equations that leave it out.
   */
  private static Optional<String> ofMeans(FactorModel model, FactorData data) {
    RandomStream general = RandomStream.of(0, 1);
    int[] factors =
        IntStream.range(0, model.factors().size())
            .flatMap(k -> IntStream.of(model.mean(k)).map(j -> k))
            .toArray();
    Columns terms =
        data.covariates()
            .select(
                IntStream.range(0, model.factors().size())
                    .flatMap(k -> IntStream.of(model.mean(k)))
                    .toArray());
    double[][] stacked = new double[factors.length][0];
    for (Equation equation : factors.length == 0 ? List.<Equation>of() : model.equations()) {
      int[] rows = data.rows(equation);
      Basis own = Basis.of(data.covariates().select(equation.covariates()).take(rows));
      double[] loadings =
          Vectors.map(
              equation.pattern(),
              fixed -> Double.isNaN(fixed) ? 0.4 + 1.2 * general.uniform() : fixed);
      Arrays.setAll(
          stacked,
          j ->
              Vectors.concat(
                  stacked[j],
                  Vectors.scaled(
                      own.residual(Vectors.take(terms.get(j), rows)), loadings[factors[j]])));
    }
    int[] open =
        factors.length == 0
            ? factors
            : Basis.of(Columns.none(stacked[0].length))
                .extend(
                    Columns.of(stacked),
                    Vectors.generate(factors.length, j -> 1e-7 * Vectors.norm(terms.get(j))))
                .dropped();
    return IntStream.of(open)
        .mapToObj(
            j ->
                "the equations that load on the factor "
                    + model.factors().get(factors[j]).name()
                    + " have the covariates of its mean themselves. Leave those out of some of them, such as the measurements.")
        .findFirst();
  }

  private Optional<String> failure() {
    return IntStream.range(0, model.factors().size())
        .mapToObj(this::byCounting)
        .flatMap(Optional::stream)
        .findFirst()
        .or(this::byRank);
  }

  private Optional<String> byCounting(int k) {
    String name = model.factors().get(k).name();
    if (model.anchor(k) < 0) {
      return Optional.of(
          "nothing sets the scale of the factor " + name + ". Fix one of its loadings at 1.");
    }
    long most =
        IntStream.range(0, model.levels())
            .mapToLong(
                level ->
                    model.equations().stream()
                        .filter(e -> e.loadsOn(k) && e.domain().overlaps(Equation.Domain.at(level)))
                        .map(Equation::variable)
                        .distinct()
                        .count())
            .max()
            .orElse(0);
    if (most < 3) {
      return Optional.of(
          "only "
              + most
              + " of the equations that are seen for one person load on the factor "
              + name
              + ", and it needs three. The choice counts if the factor is known.");
    }
    for (int other = 0; other < k; other++) {
      int earlier = other;
      if (model.equations().stream().allMatch(e -> e.loadsOn(k) == e.loadsOn(earlier))) {
        return Optional.of(
            "the factors "
                + model.factors().get(other).name()
                + " and "
                + name
                + " load on the same equations, so any rotation of them fits as well. Leave one of them out of some equation.");
      }
    }
    return Optional.empty();
  }

  private Optional<String> byRank() {
    RandomStream general = RandomStream.of(0, 0);
    double[] at = Vectors.generate(unknowns.size(), j -> 0.4 + 1.2 * general.uniform());
    double[][] unit = Matrices.identity(at.length);
    Columns slopes =
        Columns.of(
            pairs.size(),
            Stream.of(unit)
                .map(
                    step ->
                        Vectors.plus(
                            covariances(Vectors.plus(at, STEP, step)),
                            -1,
                            covariances(Vectors.plus(at, -STEP, step))))
                .toList());
    int[] dropped =
        Basis.of(Columns.none(pairs.size()))
            .extend(slopes, Vectors.constant(at.length, 1e-7 * STEP))
            .dropped();
    if (dropped.length == 0) {
      return Optional.empty();
    }
    Unknown first = unknowns.get(dropped[0]);
    String factor = model.factors().get(first.factor()).name();
    return Optional.of(
        "the "
            + pairs.size()
            + " covariances between equations determine only "
            + (at.length - dropped.length)
            + " of the "
            + at.length
            + " free loadings and factor variances. One left open is "
            + (first.equation() < 0
                ? "the variance of " + factor
                : "the loading of " + model.equation(first.equation()).name() + " on " + factor)
            + ". Fix more loadings at 0, or add measurements or periods.");
  }

  /** Equation 20 off its diagonal. An index is seen only up to its scale. */
  private double[] covariances(double[] values) {
    int factors = model.factors().size();
    double[][] loadings =
        model.equations().stream().map(e -> e.pattern().clone()).toArray(double[][]::new);
    for (int j = factors; j < values.length; j++) {
      loadings[unknowns.get(j).equation()][unknowns.get(j).factor()] = values[j];
    }
    for (int e = 0; e < loadings.length; e++) {
      double[] own = loadings[e];
      double[] standard = Vectors.generate(factors, k -> own[k] * Math.sqrt(values[k]));
      loadings[e] =
          model.equation(e).binary()
              ? Vectors.scaled(standard, 1 / Math.sqrt(1 + Vectors.dot(standard, standard)))
              : standard;
    }
    return pairs.stream()
        .mapToDouble(pair -> Vectors.dot(loadings[pair[0]], loadings[pair[1]]))
        .toArray();
  }
}
