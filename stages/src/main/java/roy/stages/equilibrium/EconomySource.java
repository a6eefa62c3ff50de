package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Prices;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * Rebuilds the economy from the tables of earlier stages, which are numbered inputs.
 *
 * @param setting with a hours elasticity of NaN if step 1 gives it
 */
record EconomySource(Split split, Economy.Setting setting, int abilityPoints)
    implements Serializable {
  static final String EARLIER = "earlier";
  static final String WORK = "taste_for_work";
  static final String REFERENCE = "reference";
  static final String TASTE = "taste_for_college_";
  static final String SHIFT = "taste_shift.";

  static Estimates earlier(StageContext context) {
    return Estimates.merged(context.numbered(EARLIER));
  }

  /** Men's, with a log price of zero in the first year. */
  Prices actual(Estimates rows) {
    return new Prices(
        IntStream.range(0, 2)
            .mapToObj(s -> Paths.get(rows, FitCells.PRICE + split.name(0, s)))
            .map(
                prices ->
                    new Series(
                        prices.first(),
                        Vectors.map(prices.values(), price -> price - prices.values()[0])))
            .toList(),
        Series.constant(Elementary.log(1 - setting.taxRate())));
  }

  /** Tastes that are not estimated yet are NaN. */
  Economy economy(StageContext context, Estimates rows) {
    double elasticity =
        Double.isNaN(setting.hoursElasticity())
            ? rows.value(FitHours.GROUP, FitHours.ELASTICITY)
            : setting.hoursElasticity();
    if (!(elasticity > 0)) {
      throw new EstimationException(
          "The elasticity of hours is %.3f, but the life cycle needs a positive one. Set hours_elasticity.",
          elasticity);
    }
    Prices actual = actual(rows);
    List<Economy.Sex> sexes =
        IntStream.range(0, split.sexes())
            .mapToObj(
                sex -> {
                  String name = split.sex(sex);
                  return new Economy.Sex(
                      IntStream.range(0, 2)
                          .mapToObj(
                              s ->
                                  group(
                                      context.input(DescribeTypes.TYPES),
                                      rows,
                                      split.name(sex, s),
                                      actual.skills().get(s)))
                          .toList(),
                      rows.value(FitCells.RESPONSE, name),
                      Paths.get(rows, FitCohorts.SIZE + name),
                      rows.value(WORK, name),
                      new Economy.Taste(
                          rows.value(TASTE + name, "mean"),
                          rows.value(TASTE + name, "sd"),
                          rows.has(SHIFT + name)
                              ? Paths.get(rows, SHIFT + name)
                              : Series.constant(0)));
                })
            .toList();
    return new Economy(
        setting.withElasticity(elasticity),
        sexes,
        actual.skills().get(0).first(),
        rows.value(REFERENCE, "log_wage"),
        rows.value(REFERENCE, "hours"));
  }

  private Economy.Group group(Table types, Estimates rows, String name, Series skill) {
    double[] profile = rows.values(FitCells.PROFILE + name);
    Series prices = Paths.get(rows, FitCells.PRICE + name);
    return new Economy.Group(
        DescribeTypes.workers(types, DescribeTypes.ECONOMY, name, rows, abilityPoints)
            .withProfiles(Arrays.copyOf(profile, 2), Arrays.copyOfRange(profile, 2, 4)),
        new Series(prices.first(), Vectors.plus(prices.values(), -1, skill.values())),
        Paths.get(rows, FitCells.HOME_LEVEL + name));
  }
}
