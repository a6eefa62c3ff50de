package roy.econometrics.learning;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * The parameters of grades, wages, abilities, types, graduation and the reduced-form choices.
 *
 * @param coefficients by outcome, as are {@code variances} and {@code indices} (λ0 and λ1)
 * @param yearEffects by sector and year, with a mean of zero over the wages seen
 * @param root square, such that the abilities' covariance is root · root'
 * @param probabilities by status, laid out as {@link ReducedForm} says
 */
public record FirstStage(
    double[][] coefficients,
    double[][] variances,
    double[][] indices,
    double[][] yearEffects,
    double[][] root,
    double[] typeShares,
    double[] graduation,
    double[][] probabilities) {
  /** All zero, but for variances and λ1 of one, independent abilities, and equal types. */
  public static FirstStage blank(LearningModel model) {
    List<Outcome> outcomes = model.outcomes();
    return new FirstStage(
        outcomes.stream().map(o -> new double[o.terms().length]).toArray(double[][]::new),
        outcomes.stream().map(o -> Vectors.constant(o.variances(), 1)).toArray(double[][]::new),
        outcomes.stream().map(o -> new double[] {0, 1}).toArray(double[][]::new),
        new double[model.sectors()][model.years()],
        Matrices.identity(model.abilities()),
        Vectors.constant(model.types(), 1.0 / model.types()),
        new double[model.graduation().length],
        IntStream.range(0, model.menu().statuses())
            .mapToObj(s -> new double[new ReducedForm(model, s).size()])
            .toArray(double[][]::new));
  }

  public double[][] abilityCovariance() {
    return Matrices.times(root, Matrices.transpose(root));
  }

  /** The variance of a signal's noise, in the units of its ability (equation 6). */
  double noise(int equation, int variance, boolean indexed) {
    return variances[equation][variance]
        / (indexed ? indices[equation][1] * indices[equation][1] : 1);
  }

  public FirstStage copy() {
    return new FirstStage(
        Matrices.copy(coefficients),
        Matrices.copy(variances),
        Matrices.copy(indices),
        Matrices.copy(yearEffects),
        Matrices.copy(root),
        typeShares.clone(),
        graduation.clone(),
        Matrices.copy(probabilities));
  }

  private List<double[]> unbounded() {
    return Stream.of(
            coefficients, indices, yearEffects, root, new double[][] {graduation}, probabilities)
        .flatMap(Stream::of)
        .toList();
  }

  private List<double[]> positive() {
    return Stream.concat(Stream.of(variances), Stream.of(typeShares)).toList();
  }

  /** All values in a row, with those that must be positive under a function. */
  double[] flat(DoubleUnaryOperator ofPositive) {
    return Vectors.concat(
        Stream.concat(
                unbounded().stream(),
                positive().stream().map(part -> Vectors.map(part, ofPositive)))
            .toArray(double[][]::new));
  }

  /** A point at which any values are valid. */
  double[] pack() {
    return flat(Elementary::log);
  }

  FirstStage unpack(double[] packed) {
    FirstStage copy = copy();
    int next = 0;
    for (double[] part : copy.unbounded()) {
      System.arraycopy(packed, next, part, 0, part.length);
      next += part.length;
    }
    for (double[] part : copy.positive()) {
      for (int j = 0; j < part.length; j++) {
        part[j] = Elementary.exp(packed[next++]);
      }
    }
    double sum = Vectors.sum(copy.typeShares);
    Arrays.setAll(copy.typeShares, type -> copy.typeShares[type] / sum);
    return copy;
  }
}
