package roy.stages.mte;

import java.util.Arrays;
import java.util.Map;
import roy.data.Table;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.IndexDensity;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.MteWeights;
import roy.econometrics.mte.NormalCurve;
import roy.econometrics.mte.Support;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * The numbers behind the paper's Figures 2, 5 to 7 and A-1: the density of P given an index of X,
 * the weights at mean X, and the propensities that each instrument reaches.
 */
record DescribeWeights(Equations equations, Estimator estimator, Conditioning index, double years)
    implements Stage {
  static final String TABLE = "weights";

  /** The optional input with the normal model's parameters, which the weight of OLS needs. */
  static final String NORMAL = "normal";

  static final int CELLS = 100;
  static final int MAP_CELLS = 30;

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    Estimates parameters = Estimates.from(context.input(Estimator.PARAMETERS));
    MteModel model = estimator.model(parameters);
    Support support = Estimator.support(parameters);
    double[] all = design.sample.propensity(model.link(), model.choice()).probabilities();
    int[] rows =
        Vectors.where(all, p -> support.contains(p) || model.curve().range().equals(Support.FULL));
    MteSample sample = design.sample.take(rows);
    double[] p = Vectors.take(all, rows);
    double[] gain = sample.xTimes(model.gain());
    double meanGain = Vectors.mean(gain, sample.weights());
    double[] conditioner = index.of(sample, p, model.gain());
    IndexDensity density = new IndexDensity(conditioner, p, sample.weights(), support);

    MteWeights weights =
        new MteWeights(support, density.given(Vectors.mean(conditioner, sample.weights()), CELLS));
    double[] u = weights.resistances();
    Estimates numbers =
        new Estimates()
            .put("u", u)
            .put("mte", Vectors.map(u, at -> (meanGain + model.curve().at(at)) / years));
    numbers
        .put("ate", weights.ate())
        .put("tt", weights.tt())
        .put("tut", weights.tut())
        .put("iv", weights.iv());
    numbers
        .put("mprte_index", weights.mprteIndex(model.link()))
        .put("mprte_additive", weights.mprteAdditive())
        .put("mprte_proportional", weights.mprteProportional());
    if (context.has(NORMAL)) {
      Estimates normal = Estimates.from(context.input(NORMAL));
      double[] covariances = normal.values(NormalEstimator.COVARIANCES);
      double normalGain =
          Vectors.mean(
              design.sample.xTimes(normal.values(Estimator.GAIN)), design.sample.weights());
      numbers.put(
          "ols",
          weights.ols(
              normalGain, new NormalCurve(covariances[1]), new NormalCurve(covariances[0])));
    }
    if (sample.x().rank() > 1) {
      map(density, conditioner, sample.weights(), support, numbers);
      InstrumentReach.put(
          numbers, design, model, rows, Vectors.map(gain, g -> (g - meanGain) / years));
    }
    return Map.of(TABLE, numbers.toTable());
  }

  /** The index is standardised, since its origin is arbitrary. */
  private static void map(
      IndexDensity density, double[] index, double[] weights, Support support, Estimates numbers) {
    double mean = Vectors.mean(index, weights);
    double deviation = Vectors.deviation(index, weights);
    double[] levels = Vectors.grid(Quantiles.of(index, 0.01), Quantiles.of(index, 0.99), MAP_CELLS);
    if (levels[MAP_CELLS - 1] > levels[0]) {
      numbers
          .put("map_index", Vectors.map(levels, level -> (level - mean) / deviation))
          .put("map_p", support.midpoints(MAP_CELLS));
      numbers.put(
          "map",
          Vectors.concat(
              Arrays.stream(levels)
                  .mapToObj(level -> density.given(level, MAP_CELLS))
                  .toArray(double[][]::new)));
    }
  }
}
