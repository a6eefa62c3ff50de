package roy.benchmarks;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.learning.FullInformation;
import roy.econometrics.learning.Horizon;
import roy.econometrics.learning.Information;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.Slots;
import roy.econometrics.learning.Solver;
import roy.econometrics.learning.ValueFunction;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.learning.PaperModel;

/**
 * The solver of the learning model at the paper's configuration: its time on one core, and its
 * error under full information.
 */
public final class LearningSolver {
  private static final int PERIODS = 10;
  private static final int DRAWS = 10;
  private static final int POINTS = 2000;
  private static final int EXACT_LIVES = 60;

  private LearningSolver() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) {
    PaperModel model = PaperModel.load();
    LearningParameters parameters = model.parameters();
    Lives lives = new Lives(parameters);
    Information full = Information.full(parameters.model().abilities());
    Solver solver =
        new Solver(
            new Horizon(200, 65, new int[] {200, 200, 200}, 200),
            full,
            model.people(),
            PERIODS,
            POINTS,
            1);
    System.out.println("| World | Solving, s | Simulating, s | Graduates |\n|---|---|---|---|");
    for (Information information :
        List.of(Information.learning(parameters.model().abilities()), full)) {
      long start = System.nanoTime();
      ValueFunction rule = solver.with(information).solve(parameters);
      long solved = System.nanoTime();
      double graduates =
          IntStream.range(0, DRAWS * model.people().size())
              .map(
                  k ->
                      Menu.status(
                          lives
                              .live(
                                  lives.draw(model.people().get(k / DRAWS), 1, k),
                                  PERIODS,
                                  rule,
                                  information)
                              .states()
                              .get(PERIODS)))
              .average()
              .orElseThrow();
      System.out.println(
          "| "
              + (information.equals(full) ? "Full information" : "Learning")
              + " | "
              + Numbers.fixed((solved - start) / 1e9, 1)
              + " | "
              + Numbers.fixed((System.nanoTime() - solved) / 1e9, 1)
              + " | "
              + Numbers.percent(graduates)
              + " |");
    }
    error(model, full);
  }

  /** The exact solver needs limits, and gets those of the authors' later code. */
  private static void error(PaperModel model, Information full) {
    LearningParameters parameters = model.parameters();
    Horizon limits = new Horizon(PERIODS, 65, new int[] {4, 6, 4}, 7);
    ValueFunction ours =
        new Solver(limits, full, model.people(), PERIODS, POINTS, 1).solve(parameters);
    Lives lives = new Lives(parameters);
    List<Lives.Draw> draws =
        IntStream.range(0, model.people().size())
            .mapToObj(k -> lives.draw(model.people().get(k), 1, k))
            .filter(draw -> draw.type() == 0 && draw.person().start()[Slots.AGE] == 18)
            .limit(EXACT_LIVES)
            .toList();
    FullInformation exact = new FullInformation(parameters, limits, draws.get(0));
    DoubleSummaryStatistics gaps = new DoubleSummaryStatistics();
    for (Lives.Draw draw : draws) {
      Lives.Rule right = exact.solve(draw);
      lives.live(
          draw,
          PERIODS,
          (traits, state, beliefs) -> {
            double[] expected = right.values(traits, state, beliefs);
            double[] found = ours.values(traits, state, beliefs);
            Elementary.softmax(expected);
            Elementary.softmax(found);
            gaps.accept(Vectors.max(Vectors.map(Vectors.plus(found, -1, expected), Math::abs)));
            return Vectors.map(expected, Elementary::log);
          },
          full);
    }
    System.out.println(
        "\nAgainst the exact solver, a year's largest error in a choice probability is "
            + Numbers.significant(gaps.getAverage(), 2)
            + " on average, and at most "
            + Numbers.significant(gaps.getMax(), 2)
            + ".");
  }
}
