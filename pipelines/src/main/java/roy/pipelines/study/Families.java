package roy.pipelines.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import roy.stages.contract.Input;
import roy.stages.estimates.Estimates;
import roy.stages.inference.Family;
import roy.stages.options.Options;
import roy.stages.survey.DeclaredDesign;
import roy.stages.survey.Refit;
import roy.stages.survey.Variation;

/** Plans the stages that need several models' estimates together. */
final class Families {
  /** Some models, and all that a stage reads of them. */
  record Planned(Family family, Map<String, Input> inputs, Map<String, Input> estimates) {}

  private Families() {}

  /** Empty after an error of the option. */
  static Optional<Planned> of(List<CellPlanner> cells, Options options, String key) {
    CellPlanner first = cells.get(0);
    Function<CellPlanner, List<Object>> sampling =
        cell -> List.of(cell.planner().sample().origin(), cell.design().using(List.of()).columns());
    if (cells.stream().map(sampling).distinct().count() > 1) {
      options.error(
          key,
          "needs models of one sample, with the same weights and clusters. Select their rows with where or by.");
      return Optional.empty();
    }
    Map<String, Input> inputs = new TreeMap<>();
    Map<String, Input> estimates = new TreeMap<>();
    Map<String, List<String>> plausible = new TreeMap<>();
    List<Refit> refits = new ArrayList<>();
    for (CellPlanner cell : cells) {
      String prefix = Family.prefix(cell.planner().name());
      cell.refit(options, key)
          .ifPresent(
              refit -> {
                refits.add(refit);
                inputs.putAll(refit.inputs(prefix));
              });
      estimates.putAll(
          Input.numbered(prefix + Estimates.TABLE, cell.planner().audit().tables(Estimates.TABLE)));
      plausible.putAll(cell.design().plausible());
    }
    inputs.putAll(estimates);
    inputs.put(
        Variation.FRAME,
        first
            .frame()
            .only(cells.stream().flatMap(cell -> cell.frame().columns().stream()).toList()));
    DeclaredDesign own = first.design();
    DeclaredDesign design =
        new DeclaredDesign(
            own.weights(), own.strata(), own.psu(), own.replicates(), own.scale(), plausible);
    return refits.size() < cells.size()
        ? Optional.empty()
        : Optional.of(
            new Planned(
                new Family(
                    design, cells.stream().map(cell -> cell.planner().name()).toList(), refits),
                inputs,
                estimates));
  }
}
