package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Scenario;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/**
 * Draws cells from the fitted economy, by a wild bootstrap over years (Shao 2010). Each year gets a
 * random sign, which tends to be that of the year before. The shift in the taste of that year's
 * cohort takes the sign, and the economy is solved again. Its cells then get the real ones' gaps
 * from the baseline, with the sign of their year. Shifts fade, so the steady state stays the fitted
 * one.
 */
record DrawCells(EconomySource source, CellTable cells) implements ReplicatedStage.Task {
  private static final double SAME_SIGN = 0.8;

  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Table table = context.input(Sample.DATA);
    Cells seen = cells.read(table);
    Baseline baseline = SolveEquilibrium.load(source, context);
    Scenario fitted = baseline.path();
    List<CellTable.Row> rows =
        cells.rows(table).stream()
            .filter(
                row ->
                    cells.isOfWorkingAge(row)
                        && row.year() >= seen.first()
                        && row.year() <= seen.last())
            .toList();
    int[] places = rows.stream().mapToInt(CellTable.Row::place).toArray();
    List<CellModel.Cell> before = at(fitted, rows);
    return number -> {
      RandomStream random = RandomStream.of(context.seed(), 2L * number + 1);
      Series signs = signs(seen, random);
      Series ofCohorts = signs(seen, random);
      List<CellModel.Cell> after =
          at(
              baseline
                  .withShifts(cohort -> cohort < seen.first() ? 1 : ofCohorts.at(cohort))
                  .path(),
              rows);
      BiFunction<ToDoubleFunction<CellTable.Row>, ToDoubleFunction<CellModel.Cell>, double[]>
          drawn =
              (real, model) ->
                  Vectors.generate(
                      places.length,
                      r ->
                          model.applyAsDouble(after.get(r))
                              + signs.at(rows.get(r).year())
                                  * (real.applyAsDouble(rows.get(r))
                                      - model.applyAsDouble(before.get(r))));
      Map<String, double[]> values =
          Map.of(
              "population",
                  Elementary.exp(
                      drawn.apply(
                          row -> Elementary.log(row.population()),
                          cell -> Elementary.log(cell.population()))),
              "working",
                  Vectors.map(
                      drawn.apply(CellTable.Row::working, CellModel.Cell::working),
                      share -> Math.max(0, Math.min(1, share))),
              "log_wage", drawn.apply(CellTable.Row::logWage, CellModel.Cell::logWage),
              "hours", drawn.apply(CellTable.Row::hours, CellModel.Cell::hours));
      Table changed = table;
      for (Map.Entry<String, double[]> column : values.entrySet()) {
        String name = cells.name(column.getKey());
        changed =
            changed.with(
                Column.ofNumbers(
                    name,
                    Vectors.with(ModelSample.numbers(table, name), places, column.getValue())));
      }
      return changed;
    };
  }

  private List<CellModel.Cell> at(Scenario path, List<CellTable.Row> rows) {
    return rows.stream()
        .map(
            row ->
                path.cell(
                    row.group() / 2,
                    row.group() % 2,
                    row.year(),
                    cells.experience(row),
                    row.width()))
        .toList();
  }

  private static Series signs(Cells seen, RandomStream random) {
    double[] signs = new double[seen.last() - seen.first() + 1];
    signs[0] = random.uniform() < 0.5 ? 1 : -1;
    for (int t = 1; t < signs.length; t++) {
      signs[t] = random.uniform() < SAME_SIGN ? signs[t - 1] : -signs[t - 1];
    }
    return new Series(seen.first(), signs);
  }
}
