package roy.stages.equilibrium;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Cohorts;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * The aggregate cells, as the steps read them.
 *
 * @param byGroup by twice the sex plus the schooling: those of working age
 * @param counts by sex: both schoolings together
 * @param years those in which every group has wages
 */
record Cells(List<List<CellModel.Cell>> byGroup, List<List<Cohorts.Count>> counts, int[] years) {
  List<CellModel.Cell> of(int sex, int schooling) {
    return byGroup.get(2 * sex + schooling);
  }

  int first() {
    return years[0];
  }

  int last() {
    return years[years.length - 1];
  }

  /**
   * With each year's cells weighted by a standard exponential. {@code entryAge} is that of
   * choosing.
   */
  Cells resampled(int entryAge, RandomStream random) {
    Map<Integer, Double> drawn = new HashMap<>();
    IntToDoubleFunction weight =
        year -> drawn.computeIfAbsent(year, unseen -> Variates.gamma(random, 1));
    return new Cells(
        byGroup.stream()
            .map(
                own ->
                    own.stream()
                        .map(cell -> cell.weighted(weight.applyAsDouble(cell.year())))
                        .toList())
            .toList(),
        counts.stream()
            .map(
                own ->
                    own.stream()
                        .map(
                            count ->
                                count.weighted(
                                    weight.applyAsDouble(count.cohort() + count.age() - entryAge)))
                        .toList())
            .toList(),
        years);
  }
}
