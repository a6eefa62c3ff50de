package roy.stages.schooling;

import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.MaximumLikelihood;
import roy.econometrics.schooling.NestedLikelihood;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** The nested fixed-point estimator. */
record MaximiseLikelihood(SchoolingSpec spec) implements Stage {
  static final String NAME = "likelihood";

  @Override
  public Map<String, Table> run(StageContext context) {
    SchoolingSpec.Data data = spec.read(context, context::warn);
    NestedLikelihood likelihood = new NestedLikelihood(data.layout(), data.students());
    double[] weights =
        Vectors.scaled(data.weights(), data.weights().length / Vectors.sum(data.weights()));
    MaximumLikelihood.Fit fit = fit(likelihood, weights);
    double[][] covariance =
        new Sampling(!spec.weights().isEmpty(), List.of())
            .covariance(fit.information(), fit::scores, weights);
    return new Fitted(fit.parameters(), covariance)
        .checked(context)
        .tables(
            data,
            NAME,
            new Estimates().put("fit", "n", weights.length).put("fit", "loglik", fit.value()));
  }

  private static MaximumLikelihood.Fit fit(NestedLikelihood likelihood, double[] weights) {
    try {
      return new MaximumLikelihood(likelihood, weights)
          .fit(likelihood.start(), "The likelihood of schooling and wages");
    } catch (EstimationException e) {
      throw new EstimationException(
          "%s The weight of money needs a term that moves wages and not costs, or else factors = 1 with cost_moves_with_ability = false. A terminal value needs several such terms, and fewer types may help.",
          String.valueOf(e.getMessage()));
    }
  }
}
