package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * Where chains start. Coefficients come from least squares and probits that ignore the factors, and
 * loadings from the residuals' correlations with the equation that sets each factor's scale.
 */
public final class StartingValues {
  private static final GibbsSampler.Schedule PILOT = new GibbsSampler.Schedule(400, 600, 20);

  /** A pilot chain's mean log-likelihood is uncertain by less than half of this. */
  private static final double CLEAR_LEAD = 6;

  private final FactorModel model;
  private final FactorData data;
  private final Priors priors;

  private StartingValues(FactorModel model, FactorData data) {
    this.model = model;
    this.data = data;
    this.priors = Priors.weak(model, data);
  }

  /**
   * The signs of one level's loadings on a factor that no measurement shares rest on the choice and
   * on skewness alone, and a chain cannot cross from one sign to the other. So short chains try
   * both. The levels start alike unless the data clearly prefers otherwise.
   *
   * @param names of the covariates, for messages
   */
  public static FactorParameters find(
      FactorModel model,
      FactorData data,
      List<String> names,
      RandomStream random,
      Consumer<String> warnings) {
    StartingValues values = new StartingValues(model, data);
    FactorParameters best = values.fromMoments(names);
    double height = Double.NaN;
    for (int k = 0; k < model.factors().size(); k++) {
      for (int level = 0; level < model.levels(); level++) {
        if (values.hasOpenSign(k, level)) {
          height =
              Double.isNaN(height)
                  ? values.height(GibbsSampler.run(data, best, PILOT, random))
                  : height;
          FactorParameters flipped = values.flip(best, k, level);
          List<FactorParameters> pilot = GibbsSampler.run(data, flipped, PILOT, random);
          double lead =
              values.keepsSign(pilot, flipped, k, level)
                  ? values.height(pilot) - height
                  : Double.NEGATIVE_INFINITY;
          if (lead > CLEAR_LEAD) {
            best = flipped;
            height += lead;
          } else if (lead > -CLEAR_LEAD) {
            warnings.accept(
                "Several maxima: the data hardly tells whether the factor "
                    + model.factors().get(k).name()
                    + " moves outcomes the same way at each level of schooling. It is taken to, and the joint distribution of outcomes rests on that.");
          }
        }
      }
    }
    return best;
  }

  /**
   * As {@link #scatter(FactorParameters, RandomStream)}, with the choice's free coefficients making
   * up for its tied ones.
   */
  public static FactorParameters scatter(
      FactorParameters centre, FactorData data, RandomStream random) {
    Priors priors = Priors.weak(centre.model(), data);
    FactorParameters net = centre.copy();
    priors.offsetTies(net, 1);
    FactorParameters start = scatter(net, random);
    priors.offsetTies(start, -1);
    return start;
  }

  /** A start of its own for one chain, spread wider than the posterior is likely to be. */
  public static FactorParameters scatter(FactorParameters centre, RandomStream random) {
    FactorParameters start = centre.copy();
    FactorModel model = start.model();
    DoubleSupplier factor = () -> Elementary.exp(0.3 * Variates.normal(random));
    for (int e = 0; e < start.slopes.length; e++) {
      for (int slot : model.free(e)) {
        start.slopes[e][slot] *=
            slot < model.equation(e).covariates().length ? 1 : factor.getAsDouble();
      }
      start.variances[e] *= model.equation(e).binary() ? 1 : factor.getAsDouble();
    }
    for (int k = 0; k < start.factors.length; k++) {
      NormalMixture shape = start.factors[k];
      start.factors[k] =
          new NormalMixture(
                  Variates.dirichlet(
                      random, Vectors.constant(shape.components(), Priors.COMPONENT_COUNT)),
                  shape.means(),
                  Vectors.map(shape.variances(), variance -> variance * factor.getAsDouble()))
              .centred()
              .times(factor.getAsDouble());
    }
    start.costScale *= model.hasCost() ? factor.getAsDouble() : 1;
    start.applyTies();
    return start;
  }

  private FactorParameters fromMoments(List<String> names) {
    int count = model.equations().size();
    double[][] slopes = new double[count][];
    double[][] residuals = new double[count][];
    for (int e = 0; e < count; e++) {
      residuals[e] = Vectors.constant(data.people(), Double.NaN);
      slopes[e] = Arrays.copyOf(fitAlone(e, names, residuals[e]), model.equation(e).slopes());
    }
    NormalMixture[] factors = new NormalMixture[model.factors().size()];
    for (int k = 0; k < factors.length; k++) {
      int anchor = model.anchor(k);
      double sign = Math.signum(model.equation(anchor).pattern()[k]);
      for (int e = 0; e < count; e++) {
        double correlation = correlation(residuals[twin(e, anchor)], residuals[anchor]);
        slopes[e][model.equation(e).slot(k)] =
            sign * correlation * priors.deviations()[e] / priors.factorDeviations()[k];
      }
      int size = model.factors().get(k).components();
      factors[k] =
          new NormalMixture(
                  Vectors.constant(size, 1.0 / size),
                  Vectors.generate(size, j -> 1.5 * (j - (size - 1) / 2.0) / size),
                  Vectors.constant(size, 0.35))
              .times(priors.factorDeviations()[k]);
    }
    double[] variances =
        Vectors.generate(
            count,
            e ->
                model.equation(e).binary()
                    ? 1
                    : 0.4 * priors.deviations()[e] * priors.deviations()[e]);
    FactorParameters start =
        new FactorParameters(
            model,
            slopes,
            variances,
            factors,
            thresholds(),
            model.hasCost() ? 0.5 / priors.gainDeviation() : 1);
    priors.offsetTies(start, -1);
    for (int e = 0; e < count; e++) {
      if (model.equation(e).response().cuts() > 1) {
        double[] cuts = marginalCuts(model.equation(e));
        start.cuts[e] = Vectors.map(cuts, cut -> cut - cuts[0]);
      }
    }
    return start;
  }

  /** The normal quantiles of the shares up to each category of an ordinal variable. */
  private double[] marginalCuts(Equation equation) {
    double[] seen = Vectors.take(data.values()[equation.variable()], data.rows(equation));
    return Vectors.generate(
        equation.response().cuts(),
        j ->
            StandardNormal.quantile(
                (Vectors.where(seen, value -> value <= j).length + j + 1.0)
                    / (seen.length + equation.response().cuts() + 1)));
  }

  /** The middle of each person's category, with the first cut at zero. */
  private double[] normalScores(Equation equation, double[] seen) {
    double[] cuts = marginalCuts(equation);
    Response response = equation.response();
    return Vectors.map(
        seen,
        value ->
            StandardNormal.quantile(
                    (StandardNormal.cdf(response.low(value, cuts))
                            + StandardNormal.cdf(response.high(value, cuts)))
                        / 2)
                - cuts[0]);
  }

  /** Gives an equation's coefficients without any factor, and fills in its residuals. */
  private double[] fitAlone(int e, List<String> names, double[] residuals) {
    Equation equation = model.equation(e);
    int[] rows = data.rows(equation);
    int[] covariates =
        e == model.index() ? model.choice().orElseThrow().covariates() : equation.covariates();
    Basis basis = Basis.of(data.covariates().select(covariates).take(rows));
    double[] seen =
        e == model.index()
            ? Vectors.generate(rows.length, i -> Math.min(1, data.levels()[i]))
            : Vectors.take(data.values()[equation.variable()], rows);
    double[] y = equation.response().cuts() > 1 ? normalScores(equation, seen) : seen;
    double[] rest = basis.residual(y);
    for (int i = 0; i < rows.length; i++) {
      residuals[rows[i]] = rest[i];
    }
    return equation.response().cuts() == 1
        ? BinaryChoice.fit(
                Link.PROBIT,
                y,
                basis,
                IntStream.of(covariates).mapToObj(names::get).toList(),
                Vectors.constant(rows.length, 1),
                new double[covariates.length])
            .coefficients()
        : basis.toCoefficients(basis.columns().transposeTimes(y));
  }

  /** Intercepts that give each level its share. */
  private double[] thresholds() {
    int[][] covariates = model.choice().map(Choice::thresholds).orElse(new int[0][]);
    IntToDoubleFunction cut =
        s ->
            StandardNormal.quantile(
                (double) IntStream.of(data.levels()).filter(level -> level <= s).count()
                    / data.people());
    return IntStream.range(0, covariates.length)
        .boxed()
        .flatMapToDouble(
            s ->
                IntStream.of(covariates[s])
                    .mapToDouble(j -> j == 0 ? cut.applyAsDouble(s) - cut.applyAsDouble(0) : 0))
        .toArray();
  }

  /** The same variable's equation at the anchor's level, if the equation is at another. */
  private int twin(int e, int anchor) {
    return IntStream.range(0, model.equations().size())
        .filter(
            f ->
                model.equation(f).variable() == model.equation(e).variable()
                    && model.equation(f).level() == model.equation(anchor).level())
        .findFirst()
        .orElse(e);
  }

  private static double correlation(double[] a, double[] b) {
    int[] both = Vectors.where(Vectors.plus(a, 1, b), Double::isFinite);
    double[] x = Vectors.take(a, both);
    double[] y = Vectors.take(b, both);
    return both.length < 3 ? 0.3 : Vectors.dot(x, y) / (Vectors.norm(x) * Vectors.norm(y));
  }

  private boolean hasOpenSign(int k, int level) {
    List<Equation> loading =
        model.equations().stream().filter(e -> e.loadsOn(k) && e.variable() >= 0).toList();
    return loading.stream().anyMatch(e -> e.level() == level)
        && loading.stream()
            .allMatch(e -> e.level() != Equation.Domain.ANY && (e.level() != level || e.isFree(k)));
  }

  private FactorParameters flip(FactorParameters start, int k, int level) {
    FactorParameters flipped = start.copy();
    for (int e = 0; e < flipped.slopes.length; e++) {
      flipped.slopes[e][model.equation(e).slot(k)] *= model.equation(e).level() == level ? -1 : 1;
    }
    flipped.applyTies();
    return flipped;
  }

  private boolean keepsSign(
      List<FactorParameters> pilot, FactorParameters start, int k, int level) {
    return pilot.stream()
        .allMatch(
            draw ->
                Vectors.sum(
                        Vectors.generate(
                            start.slopes.length,
                            e ->
                                model.equation(e).level() == level
                                    ? draw.loading(e, k) * start.loading(e, k) / start.variances[e]
                                    : 0))
                    > 0);
  }

  private double height(List<FactorParameters> pilot) {
    FactorLikelihood likelihood = new FactorLikelihood(model, data);
    return Vectors.sum(pilot.stream().mapToDouble(likelihood::log).toArray()) / pilot.size();
  }
}
