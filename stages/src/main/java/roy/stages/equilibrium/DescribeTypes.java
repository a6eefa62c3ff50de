package roy.stages.equilibrium;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.choice.BinaryChoice;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.equilibrium.Calibration;
import roy.econometrics.equilibrium.Workers;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;

/**
 * The people who stand for everyone, with what their covariates add to wages and to staying home.
 * At an experience that the panel lacks, a person has the covariates of their nearest year. Terms
 * in experience or the year are left out, since the cells give those.
 *
 * @param types how many of each sex the economy has
 */
record DescribeTypes(WageSpec spec, String experience, String year, int types, int workingYears)
    implements Stage {
  static final String TYPES = "types";
  static final String WAGES = "wages";

  /** The number of types of each sex that the cells are fitted with. */
  private static final int OWN = 200;

  static final String CELLS = "cells";
  static final String ECONOMY = "economy";

  @Override
  public Map<String, Table> run(StageContext context) {
    ModelSample all = spec.sample(context, warning -> {});
    Estimates fit = Estimates.from(context.input(WAGES));
    TableBuilder rows =
        new TableBuilder()
            .texts("use", "group")
            .numbers("experience", "type", "wage", "home", "lean");
    for (int sex = 0; sex < spec.split().sexes(); sex++) {
      int own = sex;
      ModelSample people =
          all.take(
              Vectors.where(spec.split().groups(all.table()), group -> (int) group / 2 == own));
      List<double[][]> indices =
          IntStream.range(0, 2)
              .mapToObj(
                  s ->
                      indices(
                          people.table(),
                          spec.group(all, 2 * own + s).table(),
                          spec.split().name(own, s),
                          fit))
              .toList();
      double[] groups = spec.split().groups(people.table());
      int[][] members = spec.people(people).members();
      double[] rank = Vectors.plus(indices.get(0)[0], 1, indices.get(1)[0]);
      double[] lean =
          lean(members, indices, Vectors.map(groups, group -> group % 2), people.weights());
      for (int s = 0; s < 2; s++) {
        add(
            rows,
            ECONOMY,
            spec.split().name(sex, s),
            spread(members, rank, people.weights(), types),
            indices.get(s),
            lean,
            people.table());
        add(
            rows,
            CELLS,
            spec.split().name(sex, s),
            spread(members, rank, people.weights(), OWN),
            indices.get(s),
            lean,
            people.table());
      }
    }
    return Map.of(TYPES, rows.build());
  }

  /** By row, the index of a probit of the person's schooling on their mean indices under both. */
  private static double[] lean(
      int[][] people, List<double[][]> indices, double[] college, double[] weights) {
    int[] firsts = Stream.of(people).mapToInt(rows -> rows[0]).toArray();
    Basis basis =
        Basis.of(
            Columns.of(
                people.length,
                Stream.concat(
                        Stream.of(Vectors.constant(people.length, 1)),
                        indices.stream()
                            .flatMap(Stream::of)
                            .map(
                                index ->
                                    Vectors.generate(
                                        people.length,
                                        p ->
                                            Vectors.sum(Vectors.take(index, people[p]))
                                                / people[p].length)))
                    .toList()));
    double[] index =
        BinaryChoice.fit(
                Link.PROBIT,
                Vectors.take(college, firsts),
                basis,
                Collections.nCopies(basis.rank(), "the covariates of wages and work"),
                Vectors.take(weights, firsts),
                new double[basis.rank()])
            .index();
    double[] byRow = new double[college.length];
    IntStream.range(0, people.length)
        .forEach(p -> IntStream.of(people[p]).forEach(row -> byRow[row] = index[p]));
    return byRow;
  }

  /** The types' shares among those with a schooling, in a cohort of which so many go to college. */
  static DoubleFunction<double[]> composition(Table all, String name, int schooling) {
    double[] lean =
        all.filter(
                row ->
                    all.text("use", row).equals(CELLS)
                        && all.text("group", row).equals(name)
                        && all.numbers("experience")[row] == 0)
            .numbers("lean");
    Map<Double, double[]> known = new HashMap<>();
    return share ->
        known.computeIfAbsent(
            share,
            unused -> {
              double intercept = Calibration.intercept(lean, 1, share);
              double[] chances =
                  Vectors.map(
                      lean, own -> StandardNormal.cdf((2 * schooling - 1) * (own + intercept)));
              return Vectors.scaled(chances, 1 / Vectors.sum(chances));
            });
  }

  /** People at evenly spaced ranks, so that few of them have the distribution of all. */
  private static int[][] spread(int[][] people, double[] rank, double[] weights, int count) {
    int[] order =
        Vectors.order(
            Vectors.generate(
                people.length, p -> Vectors.sum(Vectors.take(rank, people[p])) / people[p].length));
    double[] reached =
        Vectors.cumulative(Vectors.generate(order.length, k -> weights[people[order[k]][0]]));
    return IntStream.range(0, count)
        .map(k -> Arrays.binarySearch(reached, (k + 0.5) / count * reached[reached.length - 1]))
        .mapToObj(at -> people[order[at < 0 ? -at - 1 : at]])
        .toArray(int[][]::new);
  }

  private double[][] indices(Table people, Table estimatedOn, String name, Estimates fit) {
    String prefix = spec.massPoints() > 1 ? "" : FitWages.PLAIN;
    return new double[][] {
      index(spec.wage(), people, estimatedOn, fit, prefix + FitWages.WAGE + name),
      index(spec.home(), people, estimatedOn, fit, prefix + FitWages.HOME + name)
    };
  }

  private double[] index(
      Formula formula, Table people, Table estimatedOn, Estimates fit, String group) {
    Design design = Design.of(formula.regressors(), List.of(), true, estimatedOn);
    int[] timed = design.using(List.of(experience, year));
    List<String> names = design.names();
    Design kept =
        design.select(
            IntStream.range(1, design.size())
                .filter(
                    j -> Arrays.binarySearch(timed, j) < 0 && fit.get(group, names.get(j)).exists())
                .toArray());
    return kept.evaluateOther(people)
        .times(kept.names().stream().mapToDouble(term -> fit.value(group, term)).toArray());
  }

  private void add(
      TableBuilder rows,
      String use,
      String name,
      int[][] people,
      double[][] indices,
      double[] lean,
      Table table) {
    double[] seen = ModelSample.numbers(table, experience);
    for (int x = 0; x < workingYears; x++) {
      for (int type = 0; type < people.length; type++) {
        int at = x;
        int row =
            people[type][
                Vectors.placeOfMax(
                    Vectors.map(Vectors.take(seen, people[type]), own -> -Math.abs(own - at)))];
        rows.row(use, name, x, type, indices[0][row], indices[1][row], lean[row]);
      }
    }
  }

  /** Reads one group's types back. */
  static Workers workers(Table all, String use, String name, Estimates fit, int abilityPoints) {
    Table own =
        all.filter(row -> all.text("use", row).equals(use) && all.text("group", row).equals(name));
    int count = (int) Vectors.max(own.numbers("type")) + 1;
    Function<String, double[][]> byExperience =
        column ->
            IntStream.range(0, own.rows() / count)
                .mapToObj(x -> Arrays.copyOfRange(own.numbers(column), x * count, (x + 1) * count))
                .toArray(double[][]::new);
    double[] pairs =
        fit.has(FitWages.ABILITY + name)
            ? fit.values(FitWages.ABILITY + name)
            : new double[] {0, 1};
    String prefix = pairs.length > 2 ? "" : FitWages.PLAIN;
    return new Workers(
        byExperience.apply("wage"),
        byExperience.apply("home"),
        new MassPoints(
                Vectors.generate(pairs.length / 2, k -> pairs[2 * k]),
                Vectors.generate(pairs.length / 2, k -> pairs[2 * k + 1]))
            .reducedTo(abilityPoints),
        pairs.length > 2 ? fit.value(FitWages.HOME + name, FitWages.ALPHA) : 0,
        fit.value(prefix + FitWages.HOME + name, FitWages.B),
        fit.value(prefix + FitWages.WAGE + name, FitWages.SIGMA));
  }
}
