package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.RandomWalk;
import roy.econometrics.random.RandomStream;

/**
 * Moves the cuts of an ordinal variable, and with them everyone's latent value, which keeps its
 * relative place between two cuts or its distance from the outermost (Nandram and Chen 1996). The
 * density of the cuts then depends on a few sums, and needs no normal distribution function.
 */
final class CutStep {
  private static final int STEPS_PER_CUT = 4;

  private final int equation;
  private final List<Block> blocks;
  private final Priors priors;
  private final RandomWalk walk;

  /** The weight of the people in each category. */
  private final double[] counts;

  CutStep(FactorModel model, int equation, List<Block> all, Priors priors) {
    this.equation = equation;
    this.priors = priors;
    blocks = all.stream().filter(block -> block.seen[equation].length > 0).toList();
    counts = new double[model.equation(equation).response().cuts() + 1];
    for (Block block : blocks) {
      for (int i = 0; i < block.size(); i++) {
        counts[(int) block.seen[equation][i]] += block.weights[i];
      }
    }
    walk =
        new RandomWalk(Vectors.constant(counts.length - 1, 1 / Math.sqrt(1 + Vectors.sum(counts))));
  }

  static double[] widths(double[] cuts) {
    return Vectors.generate(Math.max(0, cuts.length - 1), j -> cuts[j + 1] - cuts[j]);
  }

  /** The first cut moves too, and the intercept then takes it back to zero. */
  void draw(FactorParameters parameters, boolean tune, RandomStream random) {
    double[] cuts = parameters.cuts[equation];
    // A last place, with no weight, stands for the cut above the top category.
    double[] gradient = new double[counts.length];
    double[] squares = new double[counts.length];
    double[] neighbours = new double[counts.length];
    for (Block block : blocks) {
      double[] mean = block.predicted(equation, parameters);
      for (int i = 0; i < mean.length; i++) {
        int category = (int) block.seen[equation][i];
        int lower = Math.max(0, category - 1);
        double latent = block.responses[equation][i];
        double upperShare = upperShare(cuts, category, latent);
        double onUpper = block.weights[i] * upperShare;
        double onLower = block.weights[i] - onUpper;
        gradient[lower] -= onLower * (latent - mean[i]);
        gradient[lower + 1] -= onUpper * (latent - mean[i]);
        squares[lower] += onLower * (1 - upperShare);
        squares[lower + 1] += onUpper * upperShare;
        neighbours[lower] += onLower * upperShare;
      }
    }
    double[] ofIntercept = priors.coefficients()[equation][0];
    gradient[0] +=
        Vectors.dot(ofIntercept, Arrays.copyOf(parameters.slopes[equation], ofIntercept.length));
    squares[0] += ofIntercept[0];
    double[] change =
        walk.walk(
            at -> logDensity(cuts, at, gradient, squares, neighbours),
            new double[cuts.length],
            STEPS_PER_CUT * cuts.length,
            tune,
            random);
    move(Arrays.copyOf(change, counts.length), parameters);
  }

  /**
   * How much of the change in the cut above it a latent value follows. Beyond the outermost cuts,
   * it follows those.
   */
  private static double upperShare(double[] cuts, int category, double latent) {
    return category == 0 || category == cuts.length
        ? 0
        : (latent - cuts[category - 1]) / (cuts[category] - cuts[category - 1]);
  }

  /** Each person between two cuts adds the logarithm of their distance, as a Jacobian. */
  private double logDensity(
      double[] cuts, double[] change, double[] gradient, double[] squares, double[] neighbours) {
    double sum = 0;
    for (int j = 0; j < cuts.length; j++) {
      sum += change[j] * (gradient[j] - squares[j] * change[j] / 2);
      if (j > 0) {
        double width = cuts[j] + change[j] - cuts[j - 1] - change[j - 1];
        if (!(width > 0)) {
          return Double.NEGATIVE_INFINITY;
        }
        sum +=
            counts[j] * Elementary.log(width)
                - Priors.WIDTH_PRECISION * width * width / 2
                - neighbours[j - 1] * change[j - 1] * change[j];
      }
    }
    return sum;
  }

  private void move(double[] change, FactorParameters parameters) {
    double[] cuts = parameters.cuts[equation];
    for (Block block : blocks) {
      double[] latent = block.responses[equation];
      for (int i = 0; i < latent.length; i++) {
        int category = (int) block.seen[equation][i];
        int lower = Math.max(0, category - 1);
        latent[i] +=
            change[lower]
                + upperShare(cuts, category, latent[i]) * (change[lower + 1] - change[lower])
                - change[0];
      }
    }
    for (int j = 1; j < cuts.length; j++) {
      cuts[j] += change[j] - change[0];
    }
    parameters.slopes[equation][0] -= change[0];
  }
}
