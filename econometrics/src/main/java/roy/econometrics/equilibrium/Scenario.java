package roy.econometrics.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;

/** What people do and earn at some prices, over a range of years. */
public final class Scenario {
  /**
   * The variance of log wages is that over all workers of a year, and the premium is a gap in their
   * means.
   */
  public record Inequality(double working, double hours, double logWageVariance, double premium) {}

  private final Households households;
  private final Economy economy;
  private final Prices prices;
  private final int first;
  private final int last;

  /** By sex, schooling, year and experience: the sums of {@link LifeCycle.Plan#describe}. */
  private final double[][][][][] cells;

  private final double[][] shares;

  Scenario(Households households, Prices prices, int first, int last) {
    this.households = households;
    this.economy = households.economy;
    this.prices = prices;
    this.first = first;
    this.last = last;
    cells = new double[economy.sexes().size()][2][last - first + 1][][];
    shares = new double[economy.sexes().size()][];
  }

  public Prices prices() {
    return prices;
  }

  public int first() {
    return first;
  }

  public int last() {
    return last;
  }

  private void tabulate(int sex) {
    if (shares[sex] != null) {
      return;
    }
    int span = economy.setting().workingYears();
    shares[sex] = new double[last - first + 1];
    IntStream.range(0, 2)
        .forEach(
            s ->
                Arrays.setAll(
                    cells[sex][s], t -> new double[span - s * economy.setting().collegeYears()][]));
    for (int cohort = first - span + 1; cohort <= last; cohort++) {
      Households.Cohort choices = households.cohort(sex, cohort, prices);
      if (cohort >= first) {
        shares[sex][cohort - first] = Vectors.sum(choices.shares(1));
      }
      for (int s = 0; s < 2; s++) {
        double[] weights = households.weights(sex, cohort, choices, s);
        int begins = cohort + s * economy.setting().collegeYears();
        for (int year = Math.max(first, begins);
            year <= Math.min(last, cohort + span - 1);
            year++) {
          cells[sex][s][year - first][year - begins] =
              choices.plans().get(s).describe(year - begins, weights);
        }
      }
    }
  }

  /** The share of a year's cohort that goes to college. */
  public double enrolment(int sex, int year) {
    tabulate(sex);
    return shares[sex][year - first];
  }

  /** The same for all sexes together. */
  public double enrolment(int year) {
    return Vectors.mean(
        Vectors.generate(shares.length, sex -> enrolment(sex, year)),
        economy.sexes().stream().mapToDouble(sex -> sex.sizes().at(year)).toArray());
  }

  public CellModel.Cell cell(int sex, int schooling, int year, int experience) {
    return cell(sex, schooling, year, experience, 1);
  }

  /** For a band of so many years of experience. */
  public CellModel.Cell cell(int sex, int schooling, int year, int experience, int width) {
    tabulate(sex);
    double[] sums = new double[5];
    for (int x = experience; x < experience + width; x++) {
      Vectors.addTo(sums, 1, cells[sex][schooling][year - first][x]);
    }
    return new CellModel.Cell(
        year,
        experience,
        width,
        sums[0],
        sums[0],
        sums[1] / sums[0],
        sums[3] / sums[1],
        sums[2] / sums[1]);
  }

  /** Home production's share in the lifetime income of a cohort's people with one schooling. */
  public double homeShare(int sex, int schooling, int cohort) {
    Households.Cohort choices = households.cohort(sex, cohort, prices);
    double[] incomes =
        choices.plans().get(schooling).incomes(households.weights(sex, cohort, choices, schooling));
    return incomes[1] / Vectors.sum(incomes);
  }

  /** By type, the chance that a cohort's people go to college. */
  public double[] chances(int sex, int cohort) {
    return Vectors.map(households.cohort(sex, cohort, prices).indices(), StandardNormal::cdf);
  }

  public Inequality inequality(int year) {
    double[][] sums = new double[2][5];
    for (int sex = 0; sex < cells.length; sex++) {
      tabulate(sex);
      for (int s = 0; s < 2; s++) {
        for (double[] cell : cells[sex][s][year - first]) {
          Vectors.addTo(sums[s], 1, cell);
        }
      }
    }
    double[] all = Vectors.plus(sums[0], 1, sums[1]);
    return new Inequality(
        all[1] / all[0],
        all[2] / all[1],
        all[4] / all[1] - all[3] * all[3] / (all[1] * all[1]),
        sums[1][3] / sums[1][1] - sums[0][3] / sums[0][1]);
  }

  /**
   * A cohort's gain over another scenario, as the share of its remaining consumption there that is
   * worth as much. First come those who have each schooling there and keep it, and then everyone,
   * with the gains of those who switch.
   */
  public double[] welfare(Scenario other, int sex, int cohort) {
    Households.Cohort now = households.cohort(sex, cohort, prices);
    Households.Cohort then = other.households.cohort(sex, cohort, other.prices);
    List<LifeCycle.Plan> rest =
        other.households.rest(
            sex, cohort, other.prices, Math.max(0, households.reform.start() - cohort));
    double[] changes = new double[3];
    double[] levels = new double[3];
    for (int s = 0; s < 2; s++) {
      LifeCycle.Plan old = rest.get(s).with(rest.get(s).needs(then.plans().get(s).logWorth));
      double[] weights = economy.sexes().get(sex).groups().get(s).workers().weights(then.shares(s));
      changes[s] =
          Vectors.dot(weights, Vectors.plus(now.plans().get(s).utility(), -1, old.utility()));
      levels[s] = Vectors.dot(weights, old.consumptionUtility());
    }
    Economy.Taste taste = economy.sexes().get(sex).taste();
    double[] gains = taste.indices(cohort, households.gains(sex, now.plans()));
    double switching =
        Vectors.sum(
            Vectors.generate(
                gains.length,
                type ->
                    (StandardNormal.cdf(now.indices()[type])
                                - StandardNormal.cdf(then.indices()[type]))
                            * gains[type]
                        + StandardNormal.density(now.indices()[type])
                        - StandardNormal.density(then.indices()[type])));
    changes[2] = changes[0] + changes[1] + taste.deviation() * switching / gains.length;
    levels[2] = levels[0] + levels[1];
    return Vectors.generate(
        3, k -> StrictMath.pow(1 + changes[k] / levels[k], 1 / economy.setting().curvature()) - 1);
  }
}
