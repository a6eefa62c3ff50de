package roy.econometrics.learning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * One college, one job, one ability and one aggregate shock, over six periods. It is solved here by
 * brute force, on a grid of the belief and the shock, and with none of the code under test.
 */
final class SmallModel implements ChoiceProbabilities {
  static final int PERIODS = 6;
  static final double[] UTILITIES = {-1.0, 0.8, 1.5, -1.6, 1.1, -0.7, 0.9};
  private static final double DISCOUNT = 0.9;
  private static final double GRADE_NOISE = 0.3;
  private static final double WAGE_NOISE = 0.2;
  private static final double PERSISTENCE = 0.7;
  private static final double NEWS = 0.1;
  private static final double[] BELIEFS = Vectors.grid(-3, 3, 61);
  private static final double[] SHOCKS = Vectors.grid(-1, 1, 11);
  private static final Quadrature RULE = Quadrature.normal(1, 7);
  private static final Slots SLOTS = new Slots(1, 1, 1, 1, 1);

  private record State(
      int period, int years, int experience, boolean graduate, boolean studied, boolean worked) {}

  final LearningParameters parameters;
  private final double variance;

  /** By alternative, shock and belief. */
  private final Map<State, double[][][]> values = new HashMap<>();

  private final Map<State, double[][]> expected = new HashMap<>();
  private final Quadrature rule;

  SmallModel(double variance, int graduateBase, int points) {
    this.variance = variance;
    rule = Quadrature.normal(1, points);
    Menu menu =
        new Menu(
            List.of(new Menu.School("college", 0, 1, true, false)),
            List.of(new Menu.Job("work", 1, 0, 0)),
            SLOTS,
            true,
            2);
    Regressor one = Regressor.ofSlot("one", Slots.ONE);
    Regressor ability = Regressor.ofBelief("ability", 0);
    Regressor[] reduced = {one, ability, Regressor.ofBelief("shock", 1)};
    LearningModel model =
        new LearningModel(
            menu,
            1,
            List.of(
                new Outcome(
                    "wages",
                    0,
                    new Regressor[] {
                      one,
                      Regressor.ofSlot("experience", SLOTS.experience(0)),
                      Regressor.ofSlot("graduate", Slots.GRADUATE)
                    },
                    1,
                    0),
                new Outcome("grades", 0, new Regressor[] {one}, 1, 0)),
            PERIODS,
            new Regressor[] {one, ability},
            List.of(
                new Regressor[] {
                  one, ability, Regressor.ofSlot("studied", SLOTS.previousSchool(0))
                },
                new Regressor[] {one, Regressor.ofSlot("worked", SLOTS.previousJob(0))}),
            List.of(reduced, reduced),
            false,
            DISCOUNT,
            graduateBase,
            points);
    FirstStage first = FirstStage.blank(model);
    first.coefficients()[0] = new double[] {1, 0.1, 0.8};
    first.variances()[0][0] = WAGE_NOISE;
    first.variances()[1][0] = GRADE_NOISE;
    first.root()[0][0] = Math.sqrt(variance);
    first.graduation()[0] = -0.3;
    first.graduation()[1] = 1.2;
    first.yearEffects()[0] = new double[] {0.1, -0.15, 0, 0.2, 0.05, -0.1};
    parameters =
        new LearningParameters(
            model,
            first,
            new AggregateShocks(
                new double[] {PERSISTENCE}, new double[] {NEWS}, first.yearEffects()),
            UTILITIES);
  }

  static Career person() {
    return new Career(new double[] {1}, SLOTS.start(18), 0, List.of());
  }

  private double uncertainty(int years, int experience) {
    return variance / (1 + variance * (years / GRADE_NOISE + experience / WAGE_NOISE));
  }

  /** Home, work, college, and both. */
  private double[][][] values(State s) {
    if (!values.containsKey(s)) {
      double[][][] own = new double[s.graduate() ? 2 : 4][SHOCKS.length][];
      for (int a = 0; a < own.length; a++) {
        int works = a % 2;
        int studies = a / 2;
        double move =
            Math.sqrt(
                uncertainty(s.years(), s.experience())
                    - uncertainty(s.years() + studies, s.experience() + works));
        boolean atRisk = studies == 1 && s.years() >= 1;
        double[][] stays =
            expected(
                new State(
                    s.period() + 1,
                    s.years() + studies,
                    s.experience() + works,
                    s.graduate(),
                    studies == 1,
                    works == 1));
        double[][] leaves =
            atRisk
                ? expected(
                    new State(
                        s.period() + 1,
                        s.years() + 1,
                        s.experience() + works,
                        true,
                        true,
                        works == 1))
                : stays;
        for (int k = 0; k < SHOCKS.length; k++) {
          int shock = k;
          own[a][k] =
              Vectors.map(
                  BELIEFS,
                  m -> {
                    double wage =
                        1 + 0.1 * s.experience() + (s.graduate() ? 0.8 : 0) + m + SHOCKS[shock];
                    double utility =
                        studies * (-1.0 + 0.8 * m + (s.studied() ? 1.5 : 0))
                            + works * (-1.6 + (s.worked() ? 1.1 : 0) + 0.9 * wage)
                            - 0.7 * studies * works;
                    double chance = 1 / (1 + StrictMath.exp(0.3 - 1.2 * m));
                    return utility
                        + DISCOUNT
                            * integrate(
                                RULE,
                                z ->
                                    (1 - chance)
                                            * cubic(BELIEFS, i -> stays[shock][i], m + move * z)
                                        + chance
                                            * cubic(BELIEFS, i -> leaves[shock][i], m + move * z));
                  });
        }
      }
      values.put(s, own);
    }
    return values.get(s);
  }

  /** By last period's shock, and belief. */
  private double[][] expected(State s) {
    if (!expected.containsKey(s)) {
      double[][] own = new double[SHOCKS.length][BELIEFS.length];
      for (int i = 0; i < BELIEFS.length && s.period() <= PERIODS; i++) {
        int belief = i;
        double[] best =
            Vectors.generate(
                SHOCKS.length,
                k -> logSum(Stream.of(values(s)).mapToDouble(v -> v[k][belief]).toArray()));
        for (int k = 0; k < SHOCKS.length; k++) {
          double mean = PERSISTENCE * SHOCKS[k];
          own[k][i] = integrate(RULE, z -> cubic(SHOCKS, j -> best[j], mean + NEWS * z));
        }
      }
      expected.put(s, own);
    }
    return expected.get(s);
  }

  private static double logSum(double[] values) {
    return Elementary.log(Vectors.sum(Elementary.exp(values)));
  }

  private static double integrate(Quadrature rule, DoubleUnaryOperator f) {
    return Vectors.dot(
        rule.weights(), Vectors.generate(rule.size(), k -> f.applyAsDouble(rule.nodes()[k][0])));
  }

  private static double cubic(double[] grid, IntToDoubleFunction at, double x) {
    double place = (x - grid[0]) / (grid[1] - grid[0]);
    int i = (int) Math.max(1, Math.min(grid.length - 3, Math.floor(place)));
    double u = Math.max(-2, Math.min(3, place - i));
    return -u * (u - 1) * (u - 2) / 6 * at.applyAsDouble(i - 1)
        + (u + 1) * (u - 1) * (u - 2) / 2 * at.applyAsDouble(i)
        - (u + 1) * u * (u - 2) / 2 * at.applyAsDouble(i + 1)
        + (u + 1) * u * (u - 1) / 6 * at.applyAsDouble(i + 2);
  }

  double[] trueValues(double[] state, double belief, double shock) {
    double[][][] own =
        values(
            new State(
                (int) state[Slots.PERIOD],
                (int) state[Slots.SCHOOL_YEARS],
                (int) state[SLOTS.experience(0)],
                state[Slots.GRADUATE] == 1,
                state[SLOTS.previousSchool(0)] == 1,
                state[SLOTS.previousJob(0)] == 1));
    return Vectors.generate(
        own.length, a -> cubic(SHOCKS, k -> cubic(BELIEFS, i -> own[a][k][i], belief), shock));
  }

  Lives.Rule trueRule() {
    return (traits, state, beliefs) -> trueValues(state, beliefs.mean[0], beliefs.mean[1]);
  }

  @Override
  public double[] expectedLogs(
      double[] traits, double[] state, double[] beliefs, List<double[]> directions) {
    double[] spread =
        Vectors.generate(
            2,
            d ->
                Vectors.norm(directions.stream().mapToDouble(direction -> direction[d]).toArray()));
    double[] sum = new double[state[Slots.GRADUATE] == 1 ? 2 : 4];
    for (int i = 0; i < rule.size(); i++) {
      for (int k = 0; k < rule.size(); k++) {
        double[] own =
            trueValues(
                state,
                beliefs[0] + spread[0] * rule.nodes()[i][0],
                beliefs[1] + spread[1] * rule.nodes()[k][0]);
        double total = logSum(own);
        Vectors.addTo(sum, rule.weights()[i] * rule.weights()[k], Vectors.map(own, v -> v - total));
      }
    }
    return sum;
  }
}
