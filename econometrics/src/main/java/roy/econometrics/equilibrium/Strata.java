package roy.econometrics.equilibrium;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * Cuts a population into strata of equal weight, by halving it again and again along the trait that
 * varies most within each part. A person on a cut is shared between both sides.
 *
 * @param means by trait and stratum
 * @param nearest the person nearest to each stratum's mean
 */
public record Strata(Columns means, int[] nearest) {
  private record Part(int[] people, double[] weights) {
    double[] mean(Columns traits) {
      return Vectors.generate(
          traits.width(), k -> Vectors.mean(Vectors.take(traits.get(k), people), weights));
    }

    /** Those whose weight lies between two shares of the whole, in the order of a trait. */
    Part between(double[] trait, double from, double to) {
      int[] order = Vectors.order(Vectors.take(trait, people));
      double[] sorted = Vectors.take(weights, order);
      double[] reached = Vectors.cumulative(sorted);
      double total = reached[reached.length - 1];
      double[] inside =
          Vectors.generate(
              order.length,
              i ->
                  Math.min(reached[i], to * total)
                      - Math.max(reached[i] - sorted[i], from * total));
      int[] kept = Vectors.where(inside, weight -> weight > 0);
      return new Part(
          IntStream.of(kept).map(i -> people[order[i]]).toArray(), Vectors.take(inside, kept));
    }
  }

  /** {@code scales} are the distances in each trait that count alike. */
  public static Strata of(Columns traits, double[] scales, double[] weights, int count) {
    List<Part> parts = new ArrayList<>();
    cut(
        new Part(IntStream.range(0, weights.length).toArray(), weights),
        traits,
        scales,
        count,
        parts);
    List<double[]> means = parts.stream().map(part -> part.mean(traits)).toList();
    return new Strata(
        Columns.ofRows(means, traits.width()),
        IntStream.range(0, count)
            .map(
                s -> {
                  int[] people = parts.get(s).people();
                  return people[
                      Vectors.placeOfMax(
                          Vectors.generate(
                              people.length,
                              i ->
                                  -Vectors.norm(
                                      Vectors.generate(
                                          scales.length,
                                          k ->
                                              (traits.get(k)[people[i]] - means.get(s)[k])
                                                  / scales[k]))))];
                })
            .toArray());
  }

  private static void cut(Part part, Columns traits, double[] scales, int count, List<Part> parts) {
    if (count == 1) {
      parts.add(part);
      return;
    }
    double[] mean = part.mean(traits);
    double[] widest =
        traits.get(
            Vectors.placeOfMax(
                Vectors.generate(
                    scales.length,
                    k ->
                        Vectors.mean(
                                Vectors.map(
                                    Vectors.take(traits.get(k), part.people()),
                                    value -> (value - mean[k]) * (value - mean[k])),
                                part.weights())
                            / (scales[k] * scales[k]))));
    int lower = count / 2;
    cut(part.between(widest, 0, (double) lower / count), traits, scales, lower, parts);
    cut(part.between(widest, (double) lower / count, 1), traits, scales, count - lower, parts);
  }
}
