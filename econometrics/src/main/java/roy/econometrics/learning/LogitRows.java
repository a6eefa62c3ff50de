package roy.econometrics.learning;
import roy.econometrics.linalg.Columns;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.EstimationException;
import java.util.stream.IntStream;
import java.util.List;
import java.util.stream.Stream;
import java.util.function.ToIntFunction;
import roy.econometrics.linalg.Vectors;

/** The periods of all cases that enter one logit. Only its terms in beliefs change as the EM runs. */
final class LogitRows {
  private final Regressor[] terms;
  private final int[] believed;
  private final double[][] known;
  private final double[][] columns;
  private int next;

  /** The case of each row. */
  final int[] cases;

  final Columns shares;

  /** {@code choice} is negative for a period that does not enter. */
  LogitRows(Cases all, Regressor[] terms, int alternatives, ToIntFunction<Cases.Step> choice) {
    this.terms = terms;
    believed = IntStream.range(0, terms.length).filter(j -> terms[j].belief() != Menu.NONE).toArray();
    int rows = (int) all.all.stream().flatMap(one -> Stream.of(one.steps())).filter(step -> choice.applyAsInt(step) >= 0).count();
    known = new double[terms.length][rows];
    cases = new int[rows];
    int[] chosen = new int[rows];
    int row = 0;
    for (int c = 0; c < all.all.size(); c++) {
      Cases.Case one = all.all.get(c);
      for (Cases.Step step : one.steps()) {
        if (choice.applyAsInt(step) >= 0) {
          for (int j = 0; j < terms.length; j++) {
            known[j][row] = terms[j].known(one.traits(), step.state());
          }
          chosen[row] = choice.applyAsInt(step);
          cases[row++] = c;
        }
      }
    }
    for (int j = 0; j < terms.length; j++) {
      if (!Double.isFinite(Vectors.sum(known[j]))) {
        throw new EstimationException("The term %s is undefined for some people.", terms[j].name());
      }
    }
    shares = ConditionalLogit.shares(chosen, alternatives);
    columns = known.clone();
  }

  /** Starts a pass over the cases, with fresh columns for the beliefs. */
  void rewind() {
    next = 0;
    for (int j : believed) {
      columns[j] = new double[cases.length];
    }
  }

  void fill(Beliefs beliefs) {
    for (int j : believed) {
      columns[j][next] = known[j][next] * beliefs.mean[terms[j].belief()];
    }
    next++;
  }

  Columns x() {
    return Columns.of(cases.length, List.of(columns));
  }

  /** The terms without their beliefs. */
  Columns known() {
    return Columns.of(cases.length, List.of(known));
  }
}
