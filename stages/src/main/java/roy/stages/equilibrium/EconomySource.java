package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.equilibrium.Prices;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.equilibrium.Workers;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * Rebuilds the economy from the tables of earlier stages, which are numbered inputs.
 *
 * @param hoursElasticity NaN where step 1 gives it
 */
record EconomySource(Split split, Economy.Setting setting, BySex hoursElasticity, int abilityPoints)
    implements Serializable {
  static final String EARLIER = "earlier";
  static final String WORK = "taste_for_work";
  static final String REFERENCE = "reference";
  static final String TASTE = "taste_for_college_";
  static final String SHIFT = "taste_shift.";
  static final String LEAN = "taste_lean.";

  /** The table with the rows that only later stages read. */
  static final String WORKING = "working";

  /** A stage's two tables: what goes to estimates.csv, and the rest. */
  static Map<String, Table> tables(Estimates rows) {
    Estimates shown = new Estimates();
    Estimates working = new Estimates();
    rows.forEach(
        (group, term, estimate) ->
            (Stream.of(LEAN, SupplySteps.RESIDUALS, SolveEquilibrium.PATH)
                        .anyMatch(group::startsWith)
                    ? working
                    : shown)
                .put(group, term, estimate));
    return Map.of(Estimates.TABLE, shown.toTable(), WORKING, working.toTable());
  }

  static Estimates earlier(StageContext context) {
    return Estimates.merged(context.numbered(EARLIER));
  }

  /** Men's, with a log price of zero in the first year. */
  Prices actual(Estimates rows) {
    return new Prices(
        IntStream.range(0, 2)
            .mapToObj(s -> Paths.get(rows, SupplySteps.PRICE + split.name(0, s)))
            .map(
                prices ->
                    new Series(
                        prices.first(),
                        Vectors.map(prices.values(), price -> price - prices.values()[0])))
            .toList(),
        Series.constant(Elementary.log(1 - setting.taxRate())));
  }

  /** Tastes that are not estimated yet are NaN. */
  Economy economy(Types types, Estimates rows) {
    Prices actual = actual(rows);
    List<Economy.Sex> sexes =
        IntStream.range(0, split.sexes())
            .mapToObj(
                sex -> {
                  String name = split.sex(sex);
                  return new Economy.Sex(
                      IntStream.range(0, 2)
                          .mapToObj(s -> group(types, rows, sex, s, actual.skills().get(s)))
                          .toList(),
                      Math.max(
                          SupplySteps.LEAST_RESPONSE,
                          Double.isNaN(rows.value(SupplySteps.RESPONSE, name))
                              ? 0
                              : rows.value(SupplySteps.RESPONSE, name)),
                      Paths.get(rows, FitCohorts.SIZE + name),
                      rows.value(WORK, name),
                      new Economy.Taste(
                          rows.value(TASTE + name, "mean"),
                          rows.value(TASTE + name, "sd"),
                          rows.has(SHIFT + name)
                              ? Paths.get(rows, SHIFT + name)
                              : Series.constant(0),
                          rows.values(LEAN + name),
                          Optional.empty()),
                      elasticity(sex, rows));
                })
            .toList();
    return new Economy(
        setting,
        sexes,
        actual.skills().get(0).first(),
        rows.value(REFERENCE, "log_wage"),
        rows.value(REFERENCE, "hours"));
  }

  private double elasticity(int sex, Estimates rows) {
    double elasticity =
        Double.isNaN(hoursElasticity.of(sex))
            ? rows.value(FitHours.GROUP, FitHours.ELASTICITY)
            : hoursElasticity.of(sex);
    if (!(elasticity > 0)) {
      throw new EstimationException(
          "The elasticity of hours is %.3f, but the life cycle needs a positive one. %s",
          elasticity, BySex.remedy("hours_elasticity", split, sex));
    }
    return elasticity;
  }

  /** Without the cells' profiles. */
  Workers workers(Types types, Estimates rows, int sex, int schooling) {
    return types.workers(2 * sex + schooling, split.name(sex, schooling), rows, abilityPoints);
  }

  static Types types(StageContext context) {
    return Types.from(context.input(Types.TABLE));
  }

  private Economy.Group group(Types types, Estimates rows, int sex, int schooling, Series skill) {
    String name = split.name(sex, schooling);
    double[] profile = rows.values(SupplySteps.PROFILE + name);
    Series prices = Paths.get(rows, SupplySteps.PRICE + name);
    return new Economy.Group(
        workers(types, rows, sex, schooling)
            .withProfiles(Arrays.copyOf(profile, 2), Arrays.copyOfRange(profile, 2, 4)),
        new Series(prices.first(), Vectors.plus(prices.values(), -1, skill.values())),
        Paths.get(rows, SupplySteps.HOME_LEVEL + name));
  }
}
