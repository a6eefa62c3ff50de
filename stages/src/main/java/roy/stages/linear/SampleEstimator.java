package roy.stages.linear;

import java.io.Serializable;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import roy.econometrics.linalg.Groups;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;

/**
 * An estimator on the complete rows of one sample, whose standard errors may come from resampling
 * them.
 */
public interface SampleEstimator extends Serializable {
  /** Those that a row must have. */
  List<String> required();

  /** Those that it may lack. */
  default List<String> optional() {
    return List.of();
  }

  SurveyDesign survey();

  /**
   * Does what all resamples share, such as choosing a grid. The function gets each row's weight,
   * which is zero for a row that was not drawn, and where to leave warnings.
   */
  BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings);

  /** What is drawn: the first clusters, or else rows. */
  default Groups units(ModelSample sample) {
    return sample.groups(survey().cluster().stream().limit(1).toList());
  }

  /** The estimates with what the replicates add to them. */
  default Estimates finish(Estimates point, Draws draws, Consumer<String> warnings) {
    return point.putAll(draws.applyTo(point));
  }
}
