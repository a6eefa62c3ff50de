package roy.econometrics.choice;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Likelihood;
import roy.econometrics.optimize.Objective;

/** McFadden's logit on rows that are alternatives, of which each chooser has any number. */
public record ChoiceSets(Columns x, Groups choosers) {
  /** By row. */
  public double[] probabilities(double[] coefficients) {
    double[] shares = x.times(coefficients);
    for (int[] rows : choosers.members()) {
      double[] own = Vectors.take(shares, rows);
      Elementary.softmax(own);
      IntStream.range(0, rows.length).forEach(k -> shares[rows[k]] = own[k]);
    }
    return shares;
  }

  /** The weighted log-likelihood, with its exact Hessian. The weights are by chooser. */
  public Objective objective(double[] chosen, double[] weights) {
    return at -> {
      Likelihood.Contributions parts = likelihood(chosen).at(at);
      return Objective.Point.of(
          Vectors.dot(weights, parts.logs()),
          () -> parts.scores().transposeTimes(weights),
          () -> {
            double[] shares = probabilities(at);
            return x.map(
                    column ->
                        Vectors.plus(
                            column,
                            -1,
                            Vectors.take(choosers.sums(column, shares), choosers.codes())))
                .gram(Vectors.product(shares, Vectors.take(weights, choosers.codes())));
          });
    };
  }

  /** {@code chosen} is 1 in one row of each chooser. */
  public Likelihood likelihood(double[] chosen) {
    return at -> {
      double[] shares = probabilities(at);
      double[] surprise = Vectors.plus(chosen, -1, shares);
      return new Likelihood.Contributions(
          Elementary.log(choosers.sums(shares, chosen)),
          Columns.of(
              choosers.count(),
              x.list().stream().map(column -> choosers.sums(column, surprise)).toList()));
    };
  }
}
