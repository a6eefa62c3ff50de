package roy.stages.schooling;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.schooling.SchoolingModel;
import roy.econometrics.schooling.Tastes;
import roy.stages.estimates.Estimates;

/** Money for each year of high school and of college. Wages do not respond. */
record Subsidy(double highSchool, double college) implements Serializable {
  Estimates effects(SchoolingSpec.Data data, Tastes tastes) {
    List<String> names =
        Stream.concat(
                SchoolingModel.LEVELS.stream().map(level -> "share_" + level),
                Stream.of("mean_log_wage"))
            .toList();
    List<double[]> both =
        Stream.of(data.returns(tastes), data.returns(tastes, highSchool, college))
            .map(returns -> Vectors.concat(returns.shares(), new double[] {returns.meanLogWage()}))
            .toList();
    return new Estimates()
        .put("baseline", names, both.get(0))
        .put("policy", names, both.get(1))
        .put("change", names, Vectors.plus(both.get(1), -1, both.get(0)));
  }
}
