package roy.econometrics.mte;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * What a choice equation may have besides its regressors. Its coefficients are theirs, and then
 * each set's effects.
 *
 * @param effects their groups keep their numbers in any part of the sample
 * @param certainty coefficients that give an index of zero to those who have a choice, and one of
 *     at least {@link #CERTAIN} either way to those who have none; empty if all have one
 */
public record ChoiceTerms(List<Groups> effects, double[] certainty) {
  public static final ChoiceTerms NONE = new ChoiceTerms(List.of(), new double[0]);

  /** An index at which no link leaves any doubt. */
  public static final double CERTAIN = 60;

  public boolean isEmpty() {
    return effects.isEmpty() && certainty.length == 0;
  }

  ChoiceTerms take(int[] rows) {
    return new ChoiceTerms(
        effects.stream()
            .map(
                set ->
                    new Groups(
                        IntStream.of(rows).map(row -> set.codes()[row]).toArray(), set.count()))
            .toList(),
        certainty);
  }

  /** Adds the effects, which stand in the coefficients from a place on, if they reach that far. */
  double[] addTo(double[] index, double[] coefficients, int from) {
    int start = from;
    for (int set = 0; set < effects.size() && start < coefficients.length; set++) {
      Vectors.addTo(
          index,
          1,
          Vectors.take(
              Arrays.copyOfRange(coefficients, start, start + effects.get(set).count()),
              effects.get(set).codes()));
      start += effects.get(set).count();
    }
    return index;
  }
}
