package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.econometrics.learning.AggregateShocks;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.FirstStage;
import roy.econometrics.learning.Horizon;
import roy.econometrics.learning.Information;
import roy.econometrics.learning.LearningModel;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.Outcome;
import roy.econometrics.learning.Regressor;
import roy.econometrics.learning.Slots;
import roy.econometrics.learning.Solver;
import roy.econometrics.learning.ValueFunction;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/** The approximate solver beside {@link ExactCollege}, at the true parameters. */
class SolverAccuracyTest {
  private static final Slots SLOTS = new Slots(1, 1, 1, 1, 1);

  private static LearningParameters parameters(double market, double college) {
    Regressor one = Regressor.ofSlot("1", Slots.ONE);
    Regressor ability = Regressor.ofBelief("ability", 1);
    LearningModel model =
        new LearningModel(
            new Menu(
                List.of(new Menu.School("college", 0, 1, true, false)),
                List.of(new Menu.Job("work", 1, 0, 0)),
                SLOTS,
                true,
                4),
            2,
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
                new Outcome("grades", 1, new Regressor[] {one}, 1, 0)),
            1,
            new Regressor[] {one, ability},
            List.of(
                new Regressor[] {
                  one,
                  ability,
                  Regressor.ofSlot("first", SLOTS.firstPeriod()),
                  Regressor.ofSlot("stays", SLOTS.previousSchool(0))
                },
                new Regressor[] {one, Regressor.ofSlot("worked", SLOTS.previousJob(0))}),
            List.of(),
            false,
            0.9,
            Menu.NONE,
            2);
    FirstStage first =
        new FirstStage(
            new double[][] {{2, 0.03, 0.35}, {2.8}},
            new double[][] {{0.15}, {0.3}},
            new double[][] {{0, 1}, {0, 1}},
            new double[1][1],
            new double[][] {{Math.sqrt(market), 0}, {0, Math.sqrt(college)}},
            new double[] {1},
            new double[] {0.3, 1},
            new double[0][]);
    return new LearningParameters(
        model,
        first,
        new AggregateShocks(new double[1], new double[1], new double[1][1]),
        new double[] {-2.6, 1.2, 1.8, 2.4, -2.6, 1.5, -1, 1});
  }

  @ParameterizedTest
  @CsvSource({"0,0.3,false", "0,0.3,true", "0.08,0.3,false", "0.08,0.3,true"})
  void choicesAreThoseOfTheExactSolution(double market, double college, boolean informed) {
    ExactCollege exact = new ExactCollege(market, college, informed);
    LearningParameters parameters = parameters(market, college);
    Career person = new Career(new double[] {1}, SLOTS.start(18), 0, List.of());
    Information information = informed ? Information.full(2) : Information.learning(2);

    ValueFunction ours =
        new Solver(
                new Horizon(100, 65, new int[] {100}, 100),
                information,
                List.of(person),
                ExactCollege.YEARS,
                2000,
                1)
            .solve(parameters);

    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    Lives.Rule right =
        (traits, state, beliefs) -> {
          int previous =
              state[SLOTS.firstPeriod()] == 1
                  ? -1
                  : (int) (state[SLOTS.previousJob(0)] + 2 * state[SLOTS.previousSchool(0)]);
          double[] chances =
              exact.probabilities(
                  (int) state[Slots.PERIOD] - 1,
                  Menu.status(state),
                  (int) state[Slots.SCHOOL_YEARS],
                  (int) state[SLOTS.experience(0)],
                  previous,
                  beliefs.mean(0),
                  beliefs.mean(1));
          double[] found = ours.values(traits, state, beliefs);
          Elementary.softmax(found);
          errors.accept(Vectors.max(Vectors.map(Vectors.plus(found, -1, chances), Math::abs)));
          return Elementary.log(chances);
        };
    Lives lives = new Lives(parameters);
    double[] graduates =
        Stream.of(right, ours)
            .mapToDouble(
                rule ->
                    IntStream.range(0, 20_000)
                            .map(
                                k ->
                                    Menu.status(
                                        lives
                                            .live(
                                                lives.draw(person, 1, k),
                                                ExactCollege.YEARS,
                                                rule,
                                                information)
                                            .states()
                                            .get(ExactCollege.YEARS)))
                            .sum()
                        / 2e4)
            .toArray();

    assertEquals(graduates[0], graduates[1], 0.005);
    assertTrue(errors.getAverage() < 0.005, errors.toString());
  }
}
