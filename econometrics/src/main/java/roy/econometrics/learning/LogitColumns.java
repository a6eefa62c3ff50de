package roy.econometrics.learning;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Columns;

/**
 * The terms of a logit. The cases of a missing outcome differ only in their beliefs, so they share
 * one row of the other terms, of which the first is the intercept.
 *
 * @param rows for each row of the logit, its row of {@code known}
 */
record LogitColumns(
    Columns known, int[] knownTerms, int[] rows, Columns believed, int[] believedTerms) {
  static LogitColumns of(Columns x) {
    return new LogitColumns(
        x,
        IntStream.range(0, x.width()).toArray(),
        IntStream.range(0, x.rows()).toArray(),
        Columns.none(x.rows()),
        new int[0]);
  }

  /** All terms for some alternatives, with their parameters in a row from {@code first} on. */
  List<ConditionalLogit.Block> blocks(int[] alternatives, int first) {
    return Stream.of(
            new ConditionalLogit.Block(
                known, alternatives, IntStream.of(knownTerms).map(j -> first + j).toArray(), rows),
            new ConditionalLogit.Block(
                believed, alternatives, IntStream.of(believedTerms).map(j -> first + j).toArray()))
        .filter(block -> block.x().width() > 0)
        .toList();
  }

  ConditionalLogit.Block intercept(int alternative, int parameter) {
    return new ConditionalLogit.Block(
        known.range(0, 1), new int[] {alternative}, new int[] {parameter}, rows);
  }
}
