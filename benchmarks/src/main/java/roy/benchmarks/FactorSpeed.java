package roy.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.factor.Choice;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.Factor;
import roy.econometrics.factor.FactorData;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.GibbsSampler;
import roy.econometrics.factor.Simulation;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.Mixing;
import roy.econometrics.random.RandomStream;

/** The Gibbs sampler on the paper's model, beside MCMCpack on a simpler one, and its memory. */
public final class FactorSpeed {
  private static final int PEOPLE = 1161;
  private static final int ITERATIONS = 10_000;
  private static final int CHAINS = 4;
  private static final double FREE = Equation.FREE;

  private FactorSpeed() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    RandomStream random = RandomStream.of(1, 0);
    FactorParameters simple = truth(indicators());
    FactorData plain = Simulation.draw(simple, covariates(PEOPLE, random), random).data();
    Peer peer =
        Peer.run(
            "factanal",
            Table.of(
                IntStream.range(0, 8)
                    .mapToObj(j -> Column.ofNumbers("m" + j, plain.values()[j]))
                    .toList()));
    GibbsSampler.Schedule schedule = new GibbsSampler.Schedule(1000, ITERATIONS, 10);
    List<FactorParameters> draws = GibbsSampler.run(plain, simple, schedule, random);
    double[] shocks =
        Vectors.generate(
            8,
            e ->
                Vectors.sum(draws.stream().mapToDouble(d -> d.variance(e)).toArray())
                    / draws.size());
    FactorParameters paper = truth(paper());
    FactorData data = Simulation.draw(paper, covariates(PEOPLE, random), random).data();
    Peer.printHeading();
    peer.compare(
        "11,000 iterations, the peer's model",
        "MCMCfactanal",
        Timing.best(3, () -> GibbsSampler.run(plain, simple, schedule, random)),
        shocks,
        0.02);
    peer.print(
        "11,000 iterations, the paper's model",
        "MCMCfactanal, on its own model",
        Timing.best(3, () -> GibbsSampler.run(data, paper, schedule, random)),
        "");
    printEffectiveDraws(data, paper);
    System.out.println("\n| People | Iterations | Megabytes that a chain keeps |\n|---|---|---|");
    printMemory(paper, PEOPLE, 55_000, random);
    printMemory(paper, PEOPLE, 5500, random);
    printMemory(paper, 10 * PEOPLE, 5500, random);
  }

  /** Over the slopes and the variances. It runs on the library of release 0.1.0 too. */
  private static void printEffectiveDraws(FactorData data, FactorParameters start) {
    GibbsSampler.Schedule schedule = new GibbsSampler.Schedule(2000, 4 * ITERATIONS, 10);
    List<double[]> draws = new ArrayList<>();
    double seconds =
        Timing.best(
            1,
            () -> {
              for (int chain = 0; chain < CHAINS; chain++) {
                GibbsSampler.run(data, start, schedule, RandomStream.of(2, chain))
                    .forEach(draw -> draws.add(values(draw)));
              }
            });
    Mixing.Meter meter = new Mixing.Meter(CHAINS, schedule.kept());
    double[] rates =
        Stream.of(Matrices.transpose(draws.toArray(double[][]::new)))
            .filter(own -> Vectors.min(own) < Vectors.max(own))
            .mapToDouble(own -> meter.of(own).effectiveSize() / seconds)
            .toArray();
    System.out.println(
        "\nEffective draws a second on the paper's model: "
            + Numbers.fixed(Vectors.min(rates), 1)
            + " for the slowest parameter, and "
            + Numbers.fixed(Quantiles.of(rates, 0.5), 0)
            + " for the median one.");
  }

  private static double[] values(FactorParameters draw) {
    List<Equation> equations = draw.model().equations();
    return DoubleStream.concat(
            IntStream.range(0, equations.size())
                .boxed()
                .flatMapToDouble(
                    e ->
                        DoubleStream.concat(
                            IntStream.range(0, equations.get(e).slopes())
                                .mapToDouble(slot -> draw.coefficient(e, slot)),
                            DoubleStream.of(draw.variance(e)))),
            DoubleStream.of(draw.factor(0).variance(), draw.factor(1).variance()))
        .toArray();
  }

  private static void printMemory(
      FactorParameters truth, int people, int iterations, RandomStream random) {
    FactorData sample = Simulation.draw(truth, covariates(people, random), random).data();
    List<FactorParameters> kept =
        new ArrayList<>(
            GibbsSampler.run(sample, truth, new GibbsSampler.Schedule(0, iterations, 10), random));
    double with = Timing.liveMegabytes();
    int draws = kept.size();
    kept.clear();
    double without = Timing.liveMegabytes();
    System.out.println(
        "| "
            + Numbers.count(sample.people())
            + " | "
            + Numbers.count(10.0 * draws)
            + " | "
            + Numbers.fixed(with - without, 1)
            + " |");
  }

  private static Columns covariates(int people, RandomStream random) {
    return Columns.of(
        people,
        IntStream.range(0, 12)
            .mapToObj(j -> j == 0 ? Vectors.constant(people, 1) : random.normals(people))
            .toList());
  }

  /** Eight indicators of two normal factors. */
  private static FactorModel indicators() {
    return new FactorModel(
        List.of(new Factor("a", 1, true), new Factor("b", 1, true)),
        IntStream.range(0, 8)
            .mapToObj(
                j ->
                    new Equation(
                        "m" + j,
                        j,
                        false,
                        Equation.Domain.EVERYONE,
                        new int[1],
                        new double[] {j == 0 ? 1 : FREE, j < 4 ? 0 : j == 4 ? 1 : FREE},
                        0))
            .toList(),
        Optional.empty());
  }

  /**
   * Five tests with eight covariates, two periods at two levels, mixtures, and the restricted
   * choice.
   */
  private static FactorModel paper() {
    List<Equation> equations = new ArrayList<>();
    for (int j = 0; j < 5; j++) {
      equations.add(
          new Equation(
              "test" + j,
              j,
              false,
              Equation.Domain.EVERYONE,
              IntStream.range(0, 9).toArray(),
              new double[] {j == 0 ? 1 : FREE, 0},
              0));
    }
    for (int j = 0; j < 4; j++) {
      equations.add(
          new Equation(
              "period" + j,
              5 + j / 2,
              false,
              Equation.Domain.at(j % 2),
              new int[] {0, 10, 11},
              new double[] {FREE, j == 0 ? 1 : FREE},
              1));
    }
    return new FactorModel(
        List.of(new Factor("a", 2, true), new Factor("b", 2, true)),
        equations,
        Optional.of(
            Choice.gainLessCost(new int[] {0, 1, 2, 3, 4, 5, 6, 9}, new double[] {FREE, FREE})));
  }

  private static FactorParameters truth(FactorModel model) {
    return new FactorParameters(
        model,
        model.equations().stream()
            .map(
                e ->
                    Vectors.generate(
                        e.slopes(),
                        slot ->
                            slot >= e.covariates().length
                                ? 0.8
                                : slot == 0 ? 0 : e.level() == 1 ? 0.4 : 0.2))
            .toArray(double[][]::new),
        model.equations().stream().mapToDouble(e -> e.binary() ? 1 : 0.3).toArray(),
        model.factors().stream()
            .map(
                f ->
                    f.components() == 1
                        ? NormalMixture.normal(0.6)
                        : new NormalMixture(
                            new double[] {0.4, 0.6},
                            new double[] {-0.6, 0.4},
                            new double[] {0.3, 0.2}))
            .toArray(NormalMixture[]::new),
        new double[0],
        1);
  }
}
