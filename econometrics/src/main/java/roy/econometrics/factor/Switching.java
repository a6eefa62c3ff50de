package roy.econometrics.factor;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * How a binary choice changes when people know more or less (Table 10, Appendix D).
 *
 * @param entering the share of those without college who would go
 * @param leaving the share of graduates who would not
 * @param share that of everyone who would then go
 */
public record Switching(double entering, double leaving, double share) {
  /** People learn how their outcomes will turn out. */
  public static Switching informed(PotentialOutcomes people) {
    return of(people, news(people, 0));
  }

  /** Their earnings become certain, at the mean that they had expected. */
  public static Switching insured(PotentialOutcomes people) {
    double change = compensation(people) / people.parameters.costDeviation();
    return of(people, Vectors.constant(people.index.length, change));
  }

  /** The paper's V′: they learn their shocks, and also get what insurance would be worth. */
  public static Switching informedAndCompensated(PotentialOutcomes people) {
    return of(people, news(people, compensation(people)));
  }

  /** They no longer know one of the factors. */
  public static Switching without(PotentialOutcomes people, int factor) {
    return of(people, forgotten(people, factor));
  }

  /**
   * The same, with each age's mean earnings held (Appendix D). The wider spread then costs utility.
   */
  public static Switching withoutButCompensated(PotentialOutcomes people, int factor) {
    double loss =
        inUtility(people, e -> logRise(people, e, factor)) / people.parameters.costDeviation();
    return of(people, Vectors.map(forgotten(people, factor), change -> change - loss));
  }

  private static double[] forgotten(PotentialOutcomes people, int factor) {
    return Vectors.scaled(
        people.factors.get(factor),
        -people.parameters.loading(people.population.model.index(), factor));
  }

  private static double[] news(PotentialOutcomes people, double compensation) {
    double deviation = people.parameters.costDeviation();
    return Vectors.map(
        Vectors.plus(people.surprises[1], -1, people.surprises[0]),
        surprise -> (surprise + compensation) / deviation);
  }

  /** The gain from college rises by the difference in log E exp(what was unknown), in utility. */
  private static double compensation(PotentialOutcomes people) {
    List<Factor> factors = people.population.model.factors();
    return inUtility(
        people,
        e ->
            people.risk(e).logRise()
                + Vectors.sum(
                    Vectors.generate(
                        factors.size(), k -> factors.get(k).known() ? 0 : logRise(people, e, k))));
  }

  /** log E exp(what a factor adds to log earnings in a period). */
  private static double logRise(PotentialOutcomes people, int equation, int factor) {
    double toLog = people.population.period(equation).orElseThrow().toLog();
    return Elementary.log(
        people
            .parameters
            .factor(factor)
            .momentGenerating(toLog * people.parameters.loading(equation, factor)));
  }

  /** What a rise in each period's log earnings adds to the gain from college. */
  private static double inUtility(PotentialOutcomes people, IntToDoubleFunction rise) {
    FactorModel model = people.population.model;
    return Vectors.sum(
        Vectors.generate(
            model.index(),
            e ->
                people
                    .population
                    .period(e)
                    .map(
                        period -> model.equation(e).gain() * rise.applyAsDouble(e) / period.toLog())
                    .orElse(0.0)));
  }

  private static Switching of(PotentialOutcomes people, double[] change) {
    double[] weights = people.everyone();
    double[] before = people.below[1];
    double[] after =
        PotentialOutcomes.below(Vectors.plus(people.index, 1, change), people.limits)[1];
    double[] rise = Vectors.plus(before, -1, after);
    double without = Vectors.mean(before, weights);
    return new Switching(
        Vectors.mean(Vectors.map(rise, r -> Math.max(0, r)), weights) / without,
        Vectors.mean(Vectors.map(rise, r -> Math.max(0, -r)), weights) / (1 - without),
        1 - Vectors.mean(after, weights));
  }
}
