package roy.stages.equilibrium;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.selection.WagePanel;
import roy.econometrics.selection.WageSimulation;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/**
 * Draws abilities, staying home and wages from step 2. Schooling, covariates, hours and a worker's
 * missing wage stay as they are.
 */
record DrawPanel(WageSpec spec) implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Table table = context.input(Sample.DATA);
    ModelSample all = spec.sample(context, warning -> {});
    Estimates fit = Estimates.from(context.input(Estimates.TABLE));
    List<Integer> codes =
        IntStream.range(0, Split.GROUPS).filter(spec.split()::exists).boxed().toList();
    List<ModelSample> samples = codes.stream().map(code -> spec.group(all, code)).toList();
    List<WageGroup> groups =
        IntStream.range(0, codes.size())
            .mapToObj(
                g ->
                    new WageGroup(spec, samples.get(g), spec.split().names().get(g), warning -> {}))
            .toList();
    return number -> {
      RandomStream random = RandomStream.of(context.seed(), 2L * number);
      double[] home = Vectors.constant(table.rows(), Double.NaN);
      double[] wages = home;
      for (int g = 0; g < groups.size(); g++) {
        WagePanel drawn =
            WageSimulation.redraw(groups.get(g).parameters(fit), groups.get(g).panel, random);
        home = Vectors.with(home, samples.get(g).rows(), drawn.home());
        wages = Vectors.with(wages, samples.get(g).rows(), drawn.wages());
      }
      return table
          .with(spec.home().outcome().standIn(home))
          .with(spec.wage().outcome().standIn(wages));
    };
  }
}
