package roy.econometrics.factor;

import java.io.Serializable;
import java.util.List;

/**
 * How an equation's latent value shows in the data (section 5). A discrete variable has a shock
 * with a variance of one, and is held as the number of its cuts that lie below the latent value.
 *
 * @param categories the values of a discrete variable, in ascending order; none if it is continuous
 * @param floor the least value that is shown, which may be infinite, as may the {@code ceiling}
 * @param step what a censored variable is rounded to, or 0. Whatever rounds to a limit is at it.
 */
public record Response(List<Double> categories, double floor, double ceiling, double step)
    implements Serializable {
  public static final Response CONTINUOUS =
      censored(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
  public static final Response BINARY = ordinal(List.of(0.0, 1.0));

  public static Response ordinal(List<Double> categories) {
    return new Response(
        List.copyOf(categories), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
  }

  public static Response censored(double floor, double ceiling, double step) {
    return new Response(List.of(), floor, ceiling, step);
  }

  public boolean isDiscrete() {
    return !categories.isEmpty();
  }

  public boolean isCensored() {
    return Double.isFinite(floor) || Double.isFinite(ceiling);
  }

  /** Whether the sampler draws the latent value, for some people at least. */
  boolean isLatent() {
    return isDiscrete() || isCensored();
  }

  /** Their number. The first is held at zero, since the equation has an intercept. */
  public int cuts() {
    return Math.max(0, categories.size() - 1);
  }

  /** Whether this value tells only an interval. */
  public boolean hides(double value) {
    return isDiscrete() || value <= floor || value >= ceiling;
  }

  /** The lower end of that interval. */
  double low(double value, double[] cuts) {
    if (isDiscrete()) {
      return value == 0 ? Double.NEGATIVE_INFINITY : cuts[(int) value - 1];
    }
    return value >= ceiling ? ceiling - step / 2 : Double.NEGATIVE_INFINITY;
  }

  double high(double value, double[] cuts) {
    if (isDiscrete()) {
      return value == cuts.length ? Double.POSITIVE_INFINITY : cuts[(int) value];
    }
    return value <= floor ? floor + step / 2 : Double.POSITIVE_INFINITY;
  }

  /** What is seen of a latent value. Between the limits it is not rounded. */
  double shown(double latent, double[] cuts) {
    if (!isDiscrete()) {
      return latent >= ceiling - step / 2 ? ceiling : latent <= floor + step / 2 ? floor : latent;
    }
    int below = 0;
    while (below < cuts.length && latent > cuts[below]) {
      below++;
    }
    return below;
  }
}
