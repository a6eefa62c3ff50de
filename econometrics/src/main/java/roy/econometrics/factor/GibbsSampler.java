package roy.econometrics.factor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * The sampler of Appendix C. Every few iterations it also redraws the parameters with the factors
 * integrated out, which is what makes it mix. It holds only the present draw of each person.
 *
 * <p>Weights multiply each person's sums in the draws of the parameters, and not the draws of what
 * is hidden of them. That centres the chain on the maximum of the weighted likelihood. {@link
 * WeightedPosterior} gives it its spread.
 */
public final class GibbsSampler {
  private static final int FEWEST_BETWEEN_COLLAPSES = 20;
  private static final int COLLAPSES_PER_SELECTION = 2;

  /**
   * The length of a chain.
   *
   * @param iterations those after the burn-in, of which every {@code thin}-th is kept
   */
  public record Schedule(int burnIn, int iterations, int thin) implements Serializable {
    public int kept() {
      return iterations / thin;
    }
  }

  private final FactorParameters parameters;
  private final Priors priors;
  private final RandomStream random;
  private final List<Block> blocks;
  private final ThresholdStep thresholds;
  private final List<CutStep> cuts;
  private final RegressionStep regressions;
  private final CovarianceStep covariances;
  private final CoefficientStep coefficients;
  private final ScaleStep scales;
  private List<SelectionStep> selections = List.of();
  private int collapses;

  GibbsSampler(FactorData data, FactorParameters start, Priors priors, RandomStream random) {
    FactorModel model = start.model();
    this.parameters = start.copy();
    this.priors = priors;
    this.random = random;
    blocks = Block.of(model, data);
    thresholds = new ThresholdStep(model, data, blocks, priors);
    cuts =
        IntStream.range(0, model.equations().size())
            .filter(e -> model.equation(e).response().cuts() > 1)
            .mapToObj(e -> new CutStep(model, e, blocks, priors))
            .toList();
    regressions = new RegressionStep(model, blocks, priors);
    covariances = new CovarianceStep(model, priors, data.people());
    coefficients = new CoefficientStep(model, priors);
    scales = new ScaleStep(model, priors);
  }

  /** Runs one chain, and gives the draws that it keeps. */
  public static List<FactorParameters> run(
      FactorData data, FactorParameters start, Schedule schedule, RandomStream random) {
    GibbsSampler sampler = new GibbsSampler(data, start, Priors.weak(start.model(), data), random);
    sampler.settle();
    int between = sampler.betweenCollapses(data.people());
    for (int iteration = 1; iteration <= schedule.burnIn(); iteration++) {
      sampler.iterate(iteration % (between / 2) == 0, true);
      if (iteration == schedule.burnIn() / 2) {
        sampler.selections = SelectionStep.at(sampler.parameters, data, sampler.priors);
      }
    }
    List<FactorParameters> kept = new ArrayList<>();
    for (int iteration = 1; iteration <= schedule.iterations(); iteration++) {
      sampler.iterate(iteration % between == 0, false);
      if (iteration % schedule.thin() == 0) {
        kept.add(sampler.parameters.copy());
      }
    }
    return kept;
  }

  /** Lets the people's draws reach the starting values before those move. */
  private void settle() {
    for (Block block : blocks) {
      for (int k = 0; k < block.factors.length; k++) {
        double[] weights = parameters.factors[k].weights();
        Arrays.setAll(block.components[k], i -> Variates.category(random, weights));
      }
      for (int round = 0; round < 5; round++) {
        LatentStep.drawIndices(block, parameters, random);
        LatentStep.drawFactors(block, parameters, random);
      }
    }
  }

  /** A collapsed step costs more with more cells, so with many patterns of gaps it is rarer. */
  private int betweenCollapses(int people) {
    long cells =
        blocks.stream()
            .mapToLong(block -> Math.min(block.size(), parameters.model().combinations()))
            .sum();
    return (int) Math.max(FEWEST_BETWEEN_COLLAPSES, 200 * cells / people);
  }

  void iterate(boolean collapse, boolean tune) {
    thresholds.draw(parameters, tune, random);
    blocks.forEach(block -> LatentStep.drawIndices(block, parameters, random));
    cuts.forEach(step -> step.draw(parameters, tune, random));
    if (collapse) {
      if (++collapses % COLLAPSES_PER_SELECTION == 0) {
        selections.forEach(step -> step.draw(blocks, parameters, tune, random));
      }
      List<Cell> cells =
          blocks.stream().flatMap(block -> Cell.of(parameters.model(), block).stream()).toList();
      covariances.draw(cells, parameters, tune, random);
      coefficients.draw(cells, parameters, random);
      scales.draw(cells, blocks, parameters, tune, random);
    }
    blocks.forEach(block -> LatentStep.drawFactors(block, parameters, random));
    for (int k = 0; k < parameters.factors.length; k++) {
      parameters.factors[k] = MixtureStep.draw(k, blocks, parameters, priors, random);
    }
    regressions.draw(parameters, random);
  }

  FactorParameters parameters() {
    return parameters;
  }

  List<Block> blocks() {
    return blocks;
  }
}
