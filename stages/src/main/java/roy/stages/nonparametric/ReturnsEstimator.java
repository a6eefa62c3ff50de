package roy.stages.nonparametric;

import java.util.List;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.SampleEstimator;

/** An estimator of a {@link ReturnsSpec}. */
interface ReturnsEstimator extends SampleEstimator {
  ReturnsSpec spec();

  @Override
  default List<String> required() {
    return spec().formula().columns();
  }

  @Override
  default SurveyDesign survey() {
    return spec().survey();
  }
}
