package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;

/**
 * Chooses the {@link Types} from the panel.
 *
 * @param types how many of each sex the economy has
 */
record DescribeTypes(
    WageSpec spec, String experience, String year, int types, int collegeYears, int workingYears)
    implements Stage {
  static final String WAGES = "wages";

  @Override
  public Map<String, Table> run(StageContext context) {
    ModelSample all = spec.sample(context, warning -> {});
    return Map.of(
        Types.TABLE,
        prepare(all).apply(Estimates.from(context.input(WAGES)), all.weights()).toTable());
  }

  /** A function of the estimates of step 2, and of the rows' weights. */
  BiFunction<Estimates, double[], Types> prepare(ModelSample all) {
    new TimeTerms(spec, experience, year).refuseOthers(all);
    List<PanelPeople> sexes =
        IntStream.range(0, spec.split().sexes())
            .mapToObj(sex -> new PanelPeople(this, all, sex))
            .toList();
    return (fit, weights) -> {
      List<Types> bySex = sexes.stream().map(people -> people.types(fit, weights)).toList();
      return new Types(
          bySex.stream().flatMap(own -> own.wages().stream()).toList(),
          bySex.stream().flatMap(own -> own.homes().stream()).toList(),
          bySex.stream().flatMap(own -> own.leans().stream()).toList());
    };
  }
}
