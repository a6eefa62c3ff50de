package roy.econometrics.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The parameters as a point at which any values are valid. In order it has the free slopes, the
 * coefficients of the factors' means and of the thresholds, and the logarithms of the shocks'
 * variances, of the distances between cuts, of 1/σ and of the factors' standard deviations. It
 * leaves out the shapes of the mixtures, whose components can swap their numbers.
 */
final class Packing {
  private Packing() {}

  static double[] pack(FactorParameters at) {
    FactorModel model = at.model();
    List<double[]> parts = new ArrayList<>();
    IntStream.range(0, at.slopes.length)
        .forEach(e -> parts.add(Vectors.take(at.slopes[e], model.free(e))));
    parts.addAll(List.of(at.means));
    parts.add(at.thresholds);
    parts.add(Elementary.log(Vectors.take(at.variances, continuous(model))));
    Stream.of(at.cuts).forEach(cuts -> parts.add(Elementary.log(CutStep.widths(cuts))));
    parts.add(Vectors.constant(model.hasCost() ? 1 : 0, Elementary.log(at.costScale)));
    parts.add(
        Vectors.generate(at.factors.length, k -> Elementary.log(at.factors[k].variance()) / 2));
    return Vectors.concat(parts.toArray(double[][]::new));
  }

  /** Those of the choice's free slopes, and then of its thresholds. */
  static int[] placesOfChoice(FactorModel model) {
    int first = IntStream.range(0, model.index()).map(e -> model.free(e).length).sum();
    int end = first + model.free(model.index()).length;
    int thresholds =
        end + IntStream.range(0, model.factors().size()).map(k -> model.mean(k).length).sum();
    return IntStream.concat(
            IntStream.range(first, end),
            IntStream.range(
                thresholds, thresholds + model.choice().orElseThrow().thresholdCoefficients()))
        .toArray();
  }

  static int[] continuous(FactorModel model) {
    return IntStream.range(0, model.equations().size())
        .filter(e -> !model.equation(e).binary())
        .toArray();
  }

  /** The mixtures keep the shapes that they have in {@code like}. */
  static FactorParameters unpack(double[] packed, FactorParameters like) {
    FactorParameters at = like.copy();
    FactorModel model = at.model();
    PrimitiveIterator.OfDouble values = DoubleStream.of(packed).iterator();
    for (int e = 0; e < at.slopes.length; e++) {
      for (int slot : model.free(e)) {
        at.slopes[e][slot] = values.nextDouble();
      }
    }
    Stream.concat(Stream.of(at.means), Stream.of(at.thresholds))
        .forEach(part -> Arrays.setAll(part, j -> values.nextDouble()));
    for (int e : continuous(model)) {
      at.variances[e] = Elementary.exp(values.nextDouble());
    }
    for (double[] cuts : at.cuts) {
      for (int j = 1; j < cuts.length; j++) {
        cuts[j] = cuts[j - 1] + Elementary.exp(values.nextDouble());
      }
    }
    at.costScale = model.hasCost() ? Elementary.exp(values.nextDouble()) : 1;
    Arrays.setAll(
        at.factors,
        k ->
            like.factors[k].times(
                Elementary.exp(values.nextDouble()) / Math.sqrt(like.factors[k].variance())));
    at.applyTies();
    return at;
  }
}
