package roy.stages.mte;

import java.util.List;
import java.util.function.Consumer;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Propensity;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Resample;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Atom;
import roy.stages.formula.Design;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/**
 * A model's rows and regressors. Each of its stages builds them in the same way from the same
 * inputs.
 */
final class MteDesign {
  /** The optional input with a corrected test score for each row of the sample. */
  static final String SCORE = "score";

  /** The optional input with the part of the outcome that {@link RemoveLevels} takes out. */
  static final String LEVELS = "levels";

  static final String LEVEL_EFFECT = "(level effect)";

  final ModelSample rows;
  final Design x;
  final Design z;
  final MteSample sample;
  final Sampling sampling;
  final Equations equations;
  private final Groups units;

  /** Builds it without warnings, which the first stage has given. */
  MteDesign(Equations equations, StageContext context) {
    this(equations, context, message -> {});
  }

  MteDesign(Equations equations, StageContext context, Consumer<String> warnings) {
    this.equations = equations;
    Table data = context.input(Sample.DATA);
    rows =
        ModelSample.of(
            context.has(SCORE) ? data.with(context.input(SCORE).columns().get(0)) : data,
            equations.columns(),
            equations.survey(),
            warnings);
    Table table = rows.table();
    Design allX = Design.of(equations.outcome().regressors(), List.of(), true, table);
    Design allZ = Design.of(equations.choice().regressors(), List.of(), true, table);
    Basis xBasis = basis(allX, table, "outcome", warnings);
    Basis zBasis = basis(allZ, table, "choice", warnings);
    x = allX.select(xBasis.kept());
    z = allZ.select(zBasis.kept());
    if (z.using(equations.instruments()).length == 0) {
      throw new DataException(
          "No instrument is left: %s is constant, or collinear with the controls.",
          String.join(", ", equations.instruments()));
    }
    double[] outcome = equations.outcome().outcome().values(table);
    if (Vectors.min(outcome) == Vectors.max(outcome)) {
      throw new DataException(
          "The outcome %s is %s in every row.",
          equations.outcome().outcome().name(), Numbers.exact(outcome[0]));
    }
    if (context.has(LEVELS) && context.input(LEVELS).has(LEVEL_EFFECT)) {
      outcome = Vectors.plus(outcome, -1, context.input(LEVELS).numbers(LEVEL_EFFECT));
    }
    double[] weights = Vectors.scaled(rows.weights(), table.rows() / Vectors.sum(rows.weights()));
    sample = new MteSample(outcome, treated(table), xBasis, x.names(), zBasis, z.names(), weights);
    sampling = new Sampling(!equations.survey().weights().isEmpty(), rows.clusters(warnings));
    units = rows.groups(equations.survey().cluster());
  }

  private static Basis basis(
      Design design, Table table, String equation, Consumer<String> warnings) {
    Basis basis = Basis.of(design.evaluate(table));
    if (basis.dropped().length > 0) {
      warnings.accept(
          "Dropped from the "
              + equation
              + " equation as collinear: "
              + String.join(", ", design.select(basis.dropped()).names())
              + ".");
    }
    return basis;
  }

  private double[] treated(Table table) {
    Atom choice = equations.choice().outcome();
    double[] values = choice.values(table);
    int[] other = Vectors.where(values, value -> value != 0 && value != 1);
    if (other.length > 0) {
      throw new DataException(
          "The choice %s must be 0 or 1, but is something else in %s, such as %s. Recode it in the sample's SQL.",
          choice.name(), Numbers.count(other.length, "row"), Numbers.exact(values[other[0]]));
    }
    if (Vectors.min(values) == Vectors.max(values)) {
      throw new DataException(
          "The choice %s is %s in every row, so there is nobody to compare with.",
          choice.name(), Numbers.exact(values[0]));
    }
    return values;
  }

  /** The bootstrap sample of a replicate: whole clusters, or else single rows. */
  Resample resample(long seed, int replicate) {
    return Resample.draw(units, RandomStream.of(seed, replicate));
  }

  /** The first stage, from its stored coefficients. */
  Propensity propensity(Link link, Estimates parameters) {
    return sample.propensity(link, parameters.values(Estimator.CHOICE));
  }
}
