package roy.stages.discontinuity;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.discontinuity.DensityJump;
import roy.econometrics.discontinuity.Discontinuity;
import roy.econometrics.discontinuity.Window;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Vectors;
import roy.stages.disclosure.People;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.SampleEstimator;

/**
 * The jump, the test of the density, and what the plot needs. A bandwidth of NaN is chosen from the
 * data.
 */
record FitDiscontinuity(
    String outcome,
    String running,
    double cutoff,
    String treatment,
    double bandwidth,
    double biasBandwidth,
    Residuals residuals,
    Target target,
    SurveyDesign survey,
    Window kernel,
    int degree,
    Formula controls,
    Side treated,
    double binWidth)
    implements SampleEstimator {
  /** The side that is treated. The first has the cut-off itself, and the second has not. */
  enum Side {
    ABOVE,
    BELOW,
    AT_OR_BELOW,
    STRICTLY_ABOVE;

    boolean hasTiesBelow() {
      return this == AT_OR_BELOW || this == STRICTLY_ABOVE;
    }

    int sign() {
      return this == BELOW || this == AT_OR_BELOW ? -1 : 1;
    }
  }

  /** The last are gaps from the nearest neighbours. */
  enum Residuals {
    HC0,
    HC1,
    NN
  }

  /**
   * Whose mean squared error the bandwidth of a fuzzy design minimises: the outcome's jump, or the
   * effect.
   */
  enum Target {
    OUTCOME,
    EFFECT
  }

  /** The plot reaches so many bandwidths each way, with so many bins in each. */
  private static final int REACH = 3;

  private static final int BINS = 7;
  private static final int FEW_VALUES = 10;
  private static final int MOST_BINS = 200;
  static final String DENSITY_BINS = "density.heights";

  @Override
  public List<String> required() {
    return Stream.of(
            Formula.parseTerm(outcome).columns().stream(),
            Stream.of(running, treatment).filter(name -> !name.isEmpty()),
            controls.regressorColumns().stream())
        .flatMap(names -> names)
        .toList();
  }

  /**
   * Distances from the cut-off. Zero counts as above it, so ties that belong below are moved off
   * it.
   */
  private double[] distances(Table table) {
    return Vectors.map(
        ModelSample.numbers(table, running),
        value -> value == cutoff && treated.hasTiesBelow() ? -1e-150 : value - cutoff);
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    double[] x = distances(sample.table());
    if (!(Vectors.min(x) < 0 && Vectors.max(x) > 0)) {
      throw new DataException(
          "%s must have values on both sides of the cutoff, %s.", running, Numbers.exact(cutoff));
    }
    double[] y = Formula.parseTerm(outcome).values(sample.table());
    Discontinuity design =
        new Discontinuity(
            x,
            sample.weights(),
            sample.clusters(warnings),
            residuals == Residuals.HC1,
            residuals == Residuals.NN,
            kernel,
            degree,
            Design.of(
                    controls.regressors().subList(1, controls.regressors().size()),
                    List.of(),
                    true,
                    sample.table())
                .evaluate(sample.table()));
    return (weights, later) -> {
      double[] chosen =
          !Double.isNaN(bandwidth)
              ? new double[] {bandwidth, bandwidth}
              : target == Target.EFFECT && !treatment.isEmpty()
                  ? design.bandwidths(y, ModelSample.numbers(sample.table(), treatment))
                  : design.bandwidths(y);
      double h = chosen[0];
      double b = Double.isNaN(biasBandwidth) ? chosen[1] : biasBandwidth;
      Estimates rows =
          new Estimates()
              .put(
                  FitRegression.FIT,
                  List.of("bandwidth", "bias_bandwidth", "n_below", "n_above"),
                  new double[] {h, b, design.counts(h)[0], design.counts(h)[1]});
      plot(rows, "outcome", design, design.adjusted(y, h), h);
      histogram(rows, x, weights, h);
      if (treatment.isEmpty()) {
        put(rows, "effect", design.sharp(y, h, b), treated.sign());
      } else {
        double[] taken = ModelSample.numbers(sample.table(), treatment);
        Discontinuity.Jump first = design.sharp(taken, h, b);
        if (!(first.value() * first.value() > 10 * first.error() * first.error())) {
          later.accept(
              "Weak instrument: the jump in "
                  + treatment
                  + " has an F below 10. The effect may be biased, and its interval too narrow.");
        }
        put(
            put(
                put(rows, "effect", design.fuzzy(y, taken, h, b), 1),
                "first_stage",
                first,
                treated.sign()),
            "reduced_form",
            design.sharp(y, h, b),
            treated.sign());
        plot(rows, "treatment", design, design.adjusted(taken, h), h);
      }
      if (Arrays.stream(x).filter(value -> Math.abs(value) < h).distinct().count()
          < 2 * FEW_VALUES) {
        later.accept(
            "The running variable has few values within the bandwidth, so the estimate rests on extrapolation.");
      }
      DensityJump density =
          DensityJump.of(
              treated.hasTiesBelow() ? Vectors.scaled(x, -1) : x, weights, design.clusters());
      double p = Tails.twoSided(density.value() / density.error(), Double.POSITIVE_INFINITY);
      if (p < 0.05) {
        later.accept(
            "The density of "
                + running
                + " jumps at the cut-off (p "
                + (p < 0.001 ? "< 0.001" : "= " + Numbers.fixed(p, 3))
                + "), as it does when people sort round it.");
      }
      return rows.put(
              "density",
              "log_jump",
              Estimate.of(
                  treated.hasTiesBelow() ? -density.value() : density.value(), density.error()))
          .put("density", "p", p);
    };
  }

  private static Estimates put(Estimates rows, String group, Discontinuity.Jump jump, int sign) {
    return rows.put(group, "conventional", Estimate.of(sign * jump.value(), jump.error()))
        .put(group, "robust", Estimate.of(sign * jump.unbiased(), jump.robustError()));
  }

  /**
   * The density in bins that meet at the cut-off. On a lattice, each holds as many of its points.
   */
  private void histogram(Estimates rows, double[] x, double[] weights, double h) {
    double[] values = Arrays.stream(x).distinct().sorted().toArray();
    double step =
        Quantiles.of(Vectors.generate(values.length - 1, k -> values[k + 1] - values[k]), 0.5);
    double width = binWidth > 0 ? binWidth : step * Math.ceil(h / BINS / step);
    int reach = (int) Math.min(MOST_BINS, Math.max(BINS, Math.ceil(REACH * h / width)));
    double nudge = treated.hasTiesBelow() ? -1e-4 : 1e-4;
    double[] heights = new double[2 * reach];
    for (int i = 0; i < x.length; i++) {
      double bin =
          x[i] < 0
              ? Math.min(-1, Math.floor(x[i] / width + nudge))
              : Math.max(0, Math.floor(x[i] / width + nudge));
      if (bin >= -reach && bin < reach) {
        heights[(int) bin + reach] += weights[i];
      }
    }
    double area = width * Vectors.sum(weights);
    for (int bin = -reach; bin < reach; bin++) {
      if ((bin + 1) * width > values[0] && bin * width <= values[values.length - 1]) {
        rows.putStatistic(
            DENSITY_BINS,
            Numbers.significant(cutoff + (bin + 0.5) * width, 10),
            heights[bin + reach] / area);
      }
    }
  }

  private void plot(Estimates rows, String kind, Discontinuity design, double[] y, double h) {
    double[] x = design.x();
    for (int bin = -REACH * BINS; bin < REACH * BINS; bin++) {
      int own = bin;
      double[] weights =
          Vectors.generate(
              x.length, i -> Math.floor(x[i] / h * BINS) == own ? design.weights()[i] : 0);
      if (Vectors.sum(weights) > 0) {
        rows.put(
            kind + ".bins",
            Numbers.significant(cutoff + Vectors.mean(x, weights), 10),
            Vectors.mean(y, weights));
      }
    }
    for (int side = 0; side < 2; side++) {
      double from = side == 0 ? Math.max(-h, Vectors.min(x)) : 0;
      double to = side == 0 ? 0 : Math.min(h, Vectors.max(x));
      for (double at : degree < 2 ? new double[] {from, to} : Vectors.grid(from, to, 20)) {
        rows.put(
            kind + ".line." + (side == 0 ? "below" : "above"),
            Numbers.significant(cutoff + at, 10),
            design.line(y, h, side, at));
      }
    }
  }

  /** The people in each bin of the plot. */
  Estimates peopleInBins(Table data, People people, Estimates estimates) {
    ModelSample sample = ModelSample.of(data, required(), survey, message -> {});
    double[] x = distances(data);
    double h = estimates.value(FitRegression.FIT, "bandwidth");
    Map<Integer, Integer> bins =
        new TreeMap<>(people.by(sample.rows(), row -> (int) Math.floor(x[row] / h * BINS)))
            .subMap(-REACH * BINS, REACH * BINS);
    double[] counts = bins.values().stream().mapToDouble(Integer::doubleValue).toArray();
    Estimates behind = new Estimates();
    Stream.of("outcome.bins", "treatment.bins")
        .filter(group -> estimates.terms(group).size() == counts.length)
        .forEach(group -> behind.put(group, estimates.terms(group), counts));
    return behind;
  }
}
