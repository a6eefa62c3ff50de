package roy.stages.mte;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.ChoiceTerms;
import roy.econometrics.mte.CommonTerms;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Propensity;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Resample;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Atom;
import roy.stages.formula.Design;
import roy.stages.formula.ModelSample;
import roy.stages.formula.Term;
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

  /** A resample lacks a cell of so many rows or clusters once in 20,000 draws. */
  private static final int FEWEST_UNITS = 10;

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
    ModelSample kept =
        ModelSample.of(
            context.has(SCORE) ? data.with(context.input(SCORE).columns().get(0)) : data,
            equations.columns(),
            equations.survey(),
            warnings);
    int complete = kept.rows().length;
    Design allZ;
    Basis zBasis;
    UniformCells uniform;
    while (true) {
      allZ = Design.of(Equations.terms(equations.choice()), List.of(), true, kept.table());
      zBasis = Basis.of(allZ.evaluate(kept.table()));
      uniform = new UniformCells(equations, kept, zBasis, treated(kept.table()));
      if (Vectors.max(uniform.leftOut) == 0) {
        break;
      }
      if (Vectors.min(uniform.leftOut) == 1) {
        throw new DataException(
            "The choice does not vary within any group of its covariates or fixed effects, so there is nobody to compare with.");
      }
      kept = kept.take(Vectors.where(uniform.leftOut, out -> out == 0));
    }
    rows = kept;
    warnOfUniformCells(complete - kept.rows().length, uniform, warnings);
    Table table = rows.table();
    Design allX = Design.of(Equations.terms(equations.outcome()), List.of(), true, table);
    Basis xBasis = Basis.of(allX.evaluate(table));
    x = independent(allX, xBasis, "outcome", warnings);
    z = independent(allZ, zBasis, "choice", warnings);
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
    sample =
        new MteSample(
            outcome,
            treated(table),
            xBasis,
            x.names(),
            zBasis,
            z.names(),
            weights,
            common(xBasis, warnings),
            new ChoiceTerms(
                equations.choice().fixedEffects().stream().map(rows::groups).toList(),
                uniform.certainty));
    sampling = new Sampling(!equations.survey().weights().isEmpty(), rows.clusters(warnings));
    units = rows.groups(equations.survey().cluster());
  }

  /** With some of its rows, as an estimator sees them. */
  private MteDesign(MteDesign whole, int[] kept) {
    equations = whole.equations;
    rows = whole.rows.take(kept);
    x = whole.x;
    z = whole.z;
    sample = whole.sample.take(kept);
    sampling =
        new Sampling(
            whole.sampling.weighted(),
            whole.sampling.clusters().stream().map(set -> set.take(kept)).toList());
    units = whole.units.take(kept);
  }

  MteDesign take(int[] kept) {
    return new MteDesign(this, kept);
  }

  private static void warnOfUniformCells(
      int leftOut, UniformCells uniform, Consumer<String> warnings) {
    if (leftOut > 0) {
      warnings.accept(
          Numbers.count(leftOut, "row")
              + " left out: in their group of a covariate or a fixed effect, everyone makes the same choice.");
    }
    if (uniform.certainty.length > 0) {
      warnings.accept(
          "The instruments leave "
              + Numbers.count(uniform.free.length - Vectors.sum(uniform.free), "row")
              + " no choice. Their propensity is 0 or 1, and the choice equation is fitted to the others.");
    }
  }

  private CommonTerms common(Basis xBasis, Consumer<String> warnings) {
    List<Term> terms = equations.common().regressors();
    Design all =
        Design.of(
            terms.subList(1, terms.size()), equations.outcome().regressors(), true, rows.table());
    int offered = xBasis.rank() + xBasis.dropped().length;
    Basis both = xBasis.extend(all.evaluate(rows.table()));
    int[] dropped =
        IntStream.of(both.dropped()).filter(j -> j >= offered).map(j -> j - offered).toArray();
    if (dropped.length > 0) {
      warnings.accept(
          "Dropped from the common controls as collinear: "
              + String.join(", ", all.select(dropped).names())
              + ".");
    }
    return new CommonTerms(
        all.select(
                IntStream.of(both.kept()).filter(j -> j >= offered).map(j -> j - offered).toArray())
            .evaluate(rows.table()),
        equations.outcome().fixedEffects().stream().map(rows::groups).toList());
  }

  private static Design independent(
      Design design, Basis basis, String equation, Consumer<String> warnings) {
    if (basis.dropped().length > 0) {
      warnings.accept(
          "Dropped from the "
              + equation
              + " equation as collinear: "
              + String.join(", ", design.select(basis.dropped()).names())
              + ".");
    }
    return design.select(basis.kept());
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

  /**
   * By seed and number, the bootstrap sample of a replicate: whole clusters, or else single rows.
   * Where a draw could lose a group, they get positive weights instead.
   */
  BiFunction<Long, Integer, Resample> resamples() {
    boolean sparse =
        equations.absorbs()
            || Stream.of(equations.outcome(), equations.choice(), equations.common())
                .flatMap(
                    formula ->
                        UniformCells.cells(formula.regressors(), rows.table()).values().stream())
                .anyMatch(this::isSparse);
    return (seed, number) ->
        sparse
            ? Resample.weigh(units, RandomStream.of(seed, number))
            : Resample.draw(units, RandomStream.of(seed, number));
  }

  private boolean isSparse(Groups cells) {
    Groups arms = cells.cross(Groups.of(sample.treated()));
    double[] counts = new double[arms.count()];
    Stream.of(arms.cross(units).members()).forEach(own -> counts[arms.codes()[own[0]]]++);
    return Vectors.min(counts) < FEWEST_UNITS;
  }

  /** Each person's index, had the sample these columns. */
  double[] index(Table changed, double[] choice) {
    int[] moved = z.using(equations.choice().regressorColumns());
    double[] slopes = Vectors.take(choice, moved);
    return Vectors.plus(
        sample.zTimes(choice),
        1,
        Vectors.plus(
            z.select(moved).evaluateOther(changed).times(slopes),
            -1,
            z.select(moved).evaluate(rows.table()).times(slopes)));
  }

  /** The first stage, from its stored coefficients. */
  Propensity propensity(Link link, Estimates parameters) {
    return sample.propensity(link, parameters.values(Estimator.CHOICE));
  }
}
