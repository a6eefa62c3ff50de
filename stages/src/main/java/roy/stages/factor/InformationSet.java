package roy.stages.factor;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some of the factors, which a person might know.
 *
 * @param known their places, in ascending order
 */
record InformationSet(List<Integer> known, List<String> factors) {
  /** No factor, each alone, and then the first two, the first three and so on. */
  static List<InformationSet> among(List<String> factors) {
    return Stream.of(
            Stream.of(List.<Integer>of()),
            IntStream.range(0, factors.size()).mapToObj(List::of),
            IntStream.rangeClosed(2, factors.size())
                .mapToObj(count -> IntStream.range(0, count).boxed().toList()))
        .flatMap(sets -> sets)
        .map(known -> new InformationSet(known, factors))
        .toList();
  }

  String name() {
    return known.isEmpty()
        ? "(none)"
        : known.stream().map(factors::get).collect(Collectors.joining("+"));
  }

  String label() {
    return "Knowing " + (known.isEmpty() ? "no factor" : name().replace("+", " and "));
  }
}
