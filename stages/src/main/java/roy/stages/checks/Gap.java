package roy.stages.checks;

import java.util.List;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * A statistic of the data beside the model's, with the standard error of their difference.
 *
 * @param people how many the data's rests on
 */
public record Gap(double data, double model, double error, int people) {
  /** The weighted ratio of two sums, such as of each person's wages and of their years at work. */
  public record Ratio(double[] sums, double[] counts) {
    /** The mean over the rows where a dummy is one. Other rows may hold NaN. */
    public static Ratio among(double[] dummy, double[] values) {
      return new Ratio(Vectors.generate(dummy.length, i -> dummy[i] == 0 ? 0 : values[i]), dummy);
    }

    /** The same over the rows where a dummy is one. */
    public Ratio within(double[] dummy) {
      return new Ratio(Vectors.product(sums, dummy), Vectors.product(counts, dummy));
    }

    public double value(double[] weights) {
      return Vectors.dot(sums, weights) / Vectors.dot(counts, weights);
    }

    /** What each row adds to its sampling error. */
    public double[] influence(double[] weights) {
      return Vectors.scaled(
          Vectors.product(weights, Vectors.plus(sums, -value(weights), counts)),
          1 / Vectors.dot(counts, weights));
    }

    public int people() {
      return Vectors.where(counts, count -> count > 0).length;
    }
  }

  /** The model's ratio is over the same rows, so what their covariates explain adds no error. */
  public static Gap of(Ratio data, Ratio model, double[] weights, List<Groups> clusters) {
    return new Gap(
        data.value(weights),
        model.value(weights),
        errorOf(Vectors.plus(data.influence(weights), -1, model.influence(weights)), clusters),
        data.people());
  }

  /** Against a number that has no error of its own. */
  public static Gap of(Ratio data, double model, double[] weights) {
    return new Gap(
        data.value(weights), model, errorOf(data.influence(weights), List.of()), data.people());
  }

  /**
   * The share with an event among some rows, and their mean chance of it. A rare event that nobody
   * shows has no spread in the data, so the error is at least that which the chances imply.
   */
  public static Gap ofShare(
      double[] among, double[] events, double[] chances, double[] weights, List<Groups> clusters) {
    Gap gap = of(Ratio.among(among, events), Ratio.among(among, chances), weights, clusters);
    double[] own = Vectors.product(among, weights);
    double implied =
        Math.sqrt(
                Vectors.dot(
                    Vectors.product(own, own), Vectors.map(chances, p -> Math.max(0, p * (1 - p)))))
            / Vectors.sum(own);
    return new Gap(gap.data, gap.model, Math.max(gap.error, implied), gap.people);
  }

  /** The standard error of a statistic, from what each row adds to it. */
  public static double errorOf(double[] influence, List<Groups> clusters) {
    double variance =
        Sandwich.meat(Columns.of(influence), Vectors.constant(influence.length, 1), clusters)[0][0];
    return variance > 0 ? Math.sqrt(variance) : Vectors.norm(influence);
  }
}
