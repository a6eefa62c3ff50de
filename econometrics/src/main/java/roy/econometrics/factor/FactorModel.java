package roy.econometrics.factor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Vectors;

/**
 * Which equations there are, and which of their slopes are free. The index of the choice, if there
 * is one, is the last equation.
 *
 * <p>Under the restriction of section 7 the index is (gain − cost) / σ. Where the cost has a free
 * slope, so has the index, and that is what is estimated. Each other slope is tied: it is the
 * gain's, less any fixed loading of the cost, over σ. Written so, 1/σ is a regression coefficient.
 */
public final class FactorModel {
  public static final String CHOICE = "choice";

  /**
   * A slope of the index that follows from the outcomes.
   *
   * @param sources for each equation, its slope that enters, or −1
   */
  record Tie(int slot, double cost, int[] sources) {}

  private final List<Factor> factors;
  private final List<Equation> equations;
  private final Optional<Choice> choice;
  private final List<Tie> ties = new ArrayList<>();
  private final int[][] free;
  private final int[][] means;

  /** A binary equation must follow that of its lag. */
  public FactorModel(List<Factor> factors, List<Equation> observed, Optional<Choice> choice) {
    this(factors, new int[factors.size()][0], observed, choice);
  }

  /**
   * With factors θ = Wδ + u, of which u is the mixture.
   *
   * @param means by factor, the places of W among the covariates, without the intercept. People
   *     know them, so those of a factor that they do not know must be covariates of the choice.
   */
  public FactorModel(
      List<Factor> factors, int[][] means, List<Equation> observed, Optional<Choice> choice) {
    this.means = means;
    this.factors = List.copyOf(factors);
    this.choice = choice;
    this.equations =
        Stream.concat(observed.stream(), choice.map(c -> index(c, observed)).stream()).toList();
    choice.filter(Choice::isRestricted).ifPresent(this::tie);
    free = IntStream.range(0, equations.size()).mapToObj(this::findFree).toArray(int[][]::new);
  }

  private Equation index(Choice rule, List<Equation> observed) {
    List<Equation> gains =
        observed.stream().filter(e -> rule.isRestricted() && e.weight() != 0).toList();
    int[] covariates =
        IntStream.concat(
                IntStream.of(rule.covariates()),
                gains.stream().flatMapToInt(e -> IntStream.of(e.covariates())))
            .distinct()
            .toArray();
    IntPredicate matters =
        k ->
            !rule.isRestricted()
                || rule.costLoadings()[k] != 0
                || gains.stream().anyMatch(e -> e.loadsOn(k));
    double[] pattern =
        Vectors.generate(
            factors.size(), k -> factors.get(k).known() && matters.test(k) ? Equation.FREE : 0);
    return new Equation(CHOICE, -1, true, Equation.Domain.EVERYONE, covariates, pattern, 0);
  }

  private void tie(Choice rule) {
    Equation index = equation(index());
    for (int slot = rule.covariates().length; slot < index.covariates().length; slot++) {
      int covariate = index.covariates()[slot];
      ties.add(
          new Tie(
              slot,
              0,
              sources(e -> IntStream.of(e.covariates()).boxed().toList().indexOf(covariate))));
    }
    IntStream.range(0, factors.size())
        .filter(k -> index.isFree(k) && !Double.isNaN(rule.costLoadings()[k]))
        .forEach(
            k -> ties.add(new Tie(index.slot(k), rule.costLoadings()[k], sources(e -> e.slot(k)))));
  }

  private int[] sources(ToIntFunction<Equation> slot) {
    return equations.stream().mapToInt(e -> e.weight() == 0 ? -1 : slot.applyAsInt(e)).toArray();
  }

  private int[] findFree(int e) {
    Equation equation = equation(e);
    int covariates = equation.covariates().length;
    return IntStream.range(0, equation.slopes())
        .filter(slot -> slot < covariates || equation.isFree(slot - covariates))
        .filter(slot -> e != index() || ties.stream().noneMatch(tie -> tie.slot() == slot))
        .toArray();
  }

  public List<Factor> factors() {
    return factors;
  }

  /** The covariates of a factor's mean. */
  public int[] mean(int factor) {
    return means[factor];
  }

  boolean hasMeans() {
    return Stream.of(means).anyMatch(own -> own.length > 0);
  }

  public List<Equation> equations() {
    return equations;
  }

  public Equation equation(int e) {
    return equations.get(e);
  }

  public Optional<Choice> choice() {
    return choice;
  }

  /** The place of the choice among the equations, or −1. */
  public int index() {
    return choice.isPresent() ? equations.size() - 1 : -1;
  }

  public int levels() {
    return choice.map(Choice::levels).orElse(1);
  }

  public int variables() {
    return equations.stream().mapToInt(Equation::variable).max().orElse(-1) + 1;
  }

  /** Whether the cost has a scale, so that returns net of it exist. */
  public boolean hasCost() {
    return choice.isPresent() && choice.get().isRestricted();
  }

  /** The slopes of an equation that are neither fixed nor tied. */
  int[] free(int e) {
    return free[e];
  }

  List<Tie> ties() {
    return ties;
  }

  /** The first equation whose loading on a factor is fixed and not zero, or −1. */
  int anchor(int factor) {
    return IntStream.range(0, equations.size())
        .filter(e -> equation(e).loadsOn(factor) && !equation(e).isFree(factor))
        .findFirst()
        .orElse(-1);
  }

  /** The number of free parameters. */
  public int parameters() {
    return Stream.of(free).mapToInt(slots -> slots.length).sum()
        + (int) equations.stream().filter(e -> !e.binary()).count()
        + factors.stream().mapToInt(factor -> 3 * factor.components() - 2).sum()
        + Stream.of(means).mapToInt(own -> own.length).sum()
        + equations.stream().mapToInt(e -> Math.max(0, e.response().cuts() - 1)).sum()
        + choice.map(Choice::thresholdCoefficients).orElse(0)
        + (hasCost() ? 1 : 0);
  }

  /** The number of ways to pick a component of each factor. */
  int combinations() {
    return factors.stream().mapToInt(Factor::components).reduce(1, Math::multiplyExact);
  }
}
