package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * The periods of all cases that enter one logit. Only its terms in beliefs change as the EM runs.
 */
final class LogitRows {
  private final int[] beliefs;

  /** By term in beliefs, what multiplies the belief. */
  private final double[][] factors;

  private final double[][] believed;
  private int next;

  /** The case of each row. */
  final int[] cases;

  final Columns shares;

  /** Each pass over the cases overwrites its beliefs. */
  final LogitColumns x;

  /** {@code choice} is negative for a period that does not enter. */
  LogitRows(Cases all, Regressor[] terms, int alternatives, ToIntFunction<Cases.Step> choice) {
    List<double[]> distinct = new ArrayList<>();
    IntStream.Builder owners = IntStream.builder();
    IntStream.Builder places = IntStream.builder();
    IntStream.Builder chosen = IntStream.builder();
    for (int[] run : all.runs) {
      Cases.Case one = all.all.get(run[0]);
      List<Cases.Step> steps =
          Stream.of(one.steps()).filter(step -> choice.applyAsInt(step) >= 0).toList();
      for (int c : run) {
        for (int t = 0; t < steps.size(); t++) {
          owners.add(c);
          places.add(distinct.size() + t);
          chosen.add(choice.applyAsInt(steps.get(t)));
        }
      }
      steps.forEach(
          step ->
              distinct.add(
                  Vectors.generate(terms.length, j -> terms[j].known(one.traits(), step.state()))));
    }
    Columns known = Columns.ofRows(distinct, terms.length);
    for (int j = 0; j < terms.length; j++) {
      if (!Double.isFinite(Vectors.sum(known.get(j)))) {
        throw new EstimationException("The term %s is undefined for some people.", terms[j].name());
      }
    }
    cases = owners.build().toArray();
    shares = ConditionalLogit.shares(chosen.build().toArray(), alternatives);
    int[] rows = places.build().toArray();
    int[] without =
        IntStream.range(0, terms.length).filter(j -> terms[j].belief() == Menu.NONE).toArray();
    int[] with =
        IntStream.range(0, terms.length).filter(j -> terms[j].belief() != Menu.NONE).toArray();
    beliefs = IntStream.of(with).map(j -> terms[j].belief()).toArray();
    factors = known.select(with).take(rows).list().toArray(double[][]::new);
    believed = new double[with.length][rows.length];
    x =
        new LogitColumns(
            known.select(without), without, rows, Columns.of(rows.length, List.of(believed)), with);
  }

  /** Starts a pass over the cases. */
  void rewind() {
    next = 0;
  }

  void fill(Beliefs now) {
    for (int j = 0; j < beliefs.length; j++) {
      believed[j][next] = factors[j][next] * now.mean[beliefs[j]];
    }
    next++;
  }
}
