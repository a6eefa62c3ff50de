package roy.stages.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.equilibrium.Leaning;
import roy.econometrics.equilibrium.Workers;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;

/**
 * The people who stand for everyone.
 *
 * @param wages by group, experience and type: what their covariates add to the log wage, and
 *     likewise {@code homes} to staying home
 * @param leans by sex and type, the index of the panel's probit of college
 */
record Types(List<double[][]> wages, List<double[][]> homes, List<double[]> leans) {
  static final String TABLE = "types";

  Table toTable() {
    TableBuilder rows =
        new TableBuilder().numbers("group", "experience", "type", "wage", "home", "lean");
    for (int group = 0; group < wages.size(); group++) {
      for (int x = 0; x < wages.get(group).length; x++) {
        for (int type = 0; type < wages.get(group)[x].length; type++) {
          rows.row(
              group,
              x,
              type,
              wages.get(group)[x][type],
              homes.get(group)[x][type],
              leans.get(group / 2)[type]);
        }
      }
    }
    return rows.build();
  }

  static Types from(Table table) {
    int groups = (int) Vectors.max(table.numbers("group")) + 1;
    int count = (int) Vectors.max(table.numbers("type")) + 1;
    int years = table.rows() / groups / count;
    Function<String, List<double[][]>> read =
        column -> {
          double[] all = table.numbers(column);
          return IntStream.range(0, groups)
              .mapToObj(
                  group ->
                      IntStream.range(group * years, (group + 1) * years)
                          .mapToObj(row -> Arrays.copyOfRange(all, row * count, (row + 1) * count))
                          .toArray(double[][]::new))
              .toList();
        };
    List<double[][]> leans = read.apply("lean");
    return new Types(
        read.apply("wage"),
        read.apply("home"),
        IntStream.range(0, groups / 2).mapToObj(sex -> leans.get(2 * sex)[0]).toList());
  }

  /** Their traits are the means of their four indices over the ages past college. */
  Leaning leaning(int sex, int collegeYears) {
    List<double[]> traits = new ArrayList<>(List.of(Vectors.constant(leans.get(sex).length, 1)));
    for (int s = 0; s < 2; s++) {
      for (double[][] index : List.of(wages.get(2 * sex + s), homes.get(2 * sex + s))) {
        double[][] ages =
            Arrays.copyOfRange(index, (1 - s) * collegeYears, index.length - s * collegeYears);
        traits.add(Columns.of(ages).times(Vectors.constant(ages.length, 1.0 / ages.length)));
      }
    }
    return new Leaning(leans.get(sex), Columns.of(traits.get(0).length, traits));
  }

  /** One group's, with the abilities and shocks of step 2. */
  Workers workers(int group, String name, Estimates fit, int abilityPoints) {
    MassPoints abilities = WageGroup.abilities(fit, name);
    boolean several = abilities.points().length > 1;
    String prefix = WageGroup.prefix(fit, name);
    return new Workers(
        wages.get(group),
        homes.get(group),
        abilities.reducedTo(abilityPoints),
        several ? fit.value(FitWages.HOME + name, FitWages.ALPHA) : 0,
        fit.value(prefix + FitWages.HOME + name, FitWages.B),
        fit.value(prefix + FitWages.WAGE + name, FitWages.SIGMA));
  }
}
