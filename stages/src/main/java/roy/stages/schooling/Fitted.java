package roy.stages.schooling;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.schooling.Returns;
import roy.econometrics.schooling.SchoolingModel;
import roy.econometrics.schooling.Tastes;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** Packed parameters and their covariance, as stages pass them on. */
record Fitted(double[] parameters, double[][] covariance) {
  static final String TABLE = "parameters";
  static final String RETURNS = "_returns";
  static final String HEADLINE = "ate_college";

  static Fitted from(StageContext context) {
    Estimates rows = Estimates.from(context.input(TABLE));
    return new Fitted(
        rows.values(TABLE),
        rows.terms(TABLE).stream()
            .map(name -> rows.values("covariance." + name))
            .toArray(double[][]::new));
  }

  /** The parameters on their natural scale, and the returns. */
  static Estimates describe(SchoolingSpec.Data data, Tastes tastes, String estimator) {
    Estimates rows =
        new Estimates().put(estimator, data.layout().names(), data.layout().values(tastes));
    Returns returns = data.returns(tastes);
    for (int k = 0; k < 2; k++) {
      String level = "_" + SchoolingModel.LEVELS.get(k + 1);
      rows.put(
          estimator + RETURNS,
          Stream.of("ate", "att", "naive", "life_cycle", "share")
              .map(name -> name + level)
              .toList(),
          new double[] {
            returns.average()[k],
            returns.treated()[k],
            returns.naive()[k],
            returns.lifeCycle()[k],
            returns.shares()[k + 1]
          });
    }
    return rows;
  }

  /** The last parameter is the logarithm of the weight of money. */
  private double errorOfMoney() {
    return Matrices.standardErrors(covariance)[covariance.length - 1];
  }

  Fitted identified() {
    if (!(errorOfMoney() < 100)) {
      throw new EstimationException(
          "The weight of money in the choice runs to zero, where nothing identifies it and no standard error holds. It needs a term that moves wages and not costs.");
    }
    return this;
  }

  Fitted checked(StageContext context) {
    if (errorOfMoney() > 0.5) {
      context.warn(
          "The weight of money in the choice is poorly identified, and life-cycle returns and subsidies rest on it. It needs something that moves wages and not costs.");
    }
    return this;
  }

  /** With errors by the delta method. */
  Estimates of(Function<double[], Estimates> quantities) {
    return quantities
        .apply(parameters)
        .withCovariance(
            DeltaMethod.covariance(at -> quantities.apply(at).values(), parameters, covariance));
  }

  Map<String, Table> tables(SchoolingSpec.Data data, String estimator, Estimates more) {
    List<String> names = data.layout().names();
    Estimates stored = new Estimates().put(TABLE, names, parameters);
    IntStream.range(0, names.size())
        .forEach(j -> stored.put("covariance." + names.get(j), names, covariance[j]));
    return more.putAll(of(at -> describe(data, data.layout().unpack(at), estimator)))
        .tablesWith(Map.of(TABLE, stored.toTable()));
  }
}
