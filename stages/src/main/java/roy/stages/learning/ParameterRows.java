package roy.stages.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.learning.AggregateShocks;
import roy.econometrics.learning.FirstStage;
import roy.econometrics.learning.FlowUtility;
import roy.econometrics.learning.LearningModel;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Regressor;
import roy.econometrics.learning.SecondStage;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The names under which a model's parameters are stored and shown. The rows are for the traits as
 * the data has them, and not centred.
 */
final class ParameterRows {
  /** The input and the table with all that it takes to rebuild the parameters. */
  static final String PARAMETERS = "parameters";

  static final String FIT = "fit";
  static final String VARIANCES = "variances";
  static final String TYPES = "types";
  static final String SHOCKS = "shocks";
  static final String UTILITIES = "utilities";
  static final String EXPECTED_WAGE = "expected_wage";
  static final String ABILITY_VARIANCES = "ability_variances";
  static final String CORRELATIONS = "ability_correlations";
  static final List<String> INDEX = List.of("lambda0", "lambda1");

  /**
   * Some parameters that stand in a row in an array, from a place on. Those of an equation have its
   * regressors.
   */
  private record Block(
      String group, List<String> terms, double[] values, int from, Regressor... regressors) {
    Block(String group, Regressor[] regressors, double[] values, int from) {
      this(group, Stream.of(regressors).map(Regressor::name).toList(), values, from, regressors);
    }
  }

  private final LearningSpec spec;
  private final LearningModel model;
  private final Centres centres;
  private final List<String> years;

  ParameterRows(LearningSpec spec, LearningModel model, Centres centres, int firstYear) {
    this.centres = centres;
    this.spec = spec;
    this.model = model;
    years = numbered("", firstYear, model.years());
  }

  ParameterRows(Panel panel) {
    this(panel.spec(), panel.model(), panel.centres(), panel.firstYear());
  }

  static List<String> numbered(String prefix, int first, int count) {
    return IntStream.range(first, first + count).mapToObj(k -> prefix + k).toList();
  }

  static List<String> varianceNames(LearningSpec.Signal signal) {
    return signal.variances() == 1
        ? List.of(signal.group())
        : numbered(signal.group() + "_", 1, signal.variances());
  }

  private List<Block> shown(FirstStage first) {
    List<Block> blocks = new ArrayList<>();
    for (int e = 0; e < spec.signals().size(); e++) {
      LearningSpec.Signal signal = spec.signals().get(e);
      blocks.add(
          new Block(signal.group(), model.outcomes().get(e).terms(), first.coefficients()[e], 0));
      blocks.add(
          new Block(
              signal.group(), signal.indexFrom() > 0 ? INDEX : List.of(), first.indices()[e], 0));
      blocks.add(new Block(VARIANCES, varianceNames(signal), first.variances()[e], 0));
      if (signal.isWage()) {
        blocks.add(new Block("year." + signal.name(), years, first.yearEffects()[e], 0));
      }
    }
    blocks.add(new Block(TYPES, numbered("type_", 1, spec.types()), first.typeShares(), 0));
    blocks.add(new Block(LearningSpec.GRADUATION, model.graduation(), first.graduation(), 0));
    return blocks;
  }

  private List<Block> stored(FirstStage first) {
    List<Block> blocks = shown(first);
    IntStream.range(0, model.abilities())
        .forEach(
            a ->
                blocks.add(
                    new Block(
                        "root." + spec.abilities().get(a), spec.abilities(), first.root()[a], 0)));
    IntStream.range(0, model.menu().statuses())
        .forEach(
            s ->
                blocks.add(
                    new Block(
                        LearningSpec.probabilitiesOf(s),
                        numbered("", 1, first.probabilities()[s].length),
                        first.probabilities()[s],
                        0)));
    return blocks;
  }

  private List<Block> blocks(double[] utilities) {
    FlowUtility layout = new FlowUtility(model);
    List<Block> blocks = new ArrayList<>();
    int count = spec.components().size();
    IntStream.range(0, count)
        .forEach(
            c ->
                blocks.add(
                    new Block(
                        LearningSpec.utilityOf(spec.components().get(c)),
                        model.utilities().get(c),
                        utilities,
                        layout.start(c))));
    blocks.add(
        new Block(
            UTILITIES,
            Stream.concat(
                    layout.combinations().stream().map(spec::nameOf), Stream.of(EXPECTED_WAGE))
                .toList(),
            utilities,
            layout.start(count)));
    return blocks;
  }

  private Estimates write(List<Block> blocks) {
    Estimates rows = new Estimates();
    for (Block block : blocks) {
      double[] values =
          Arrays.copyOfRange(block.values(), block.from(), block.from() + block.terms().size());
      centres.move(block.regressors(), values, 0, -1);
      rows.put(block.group(), block.terms(), values);
    }
    return rows;
  }

  /** A parameter without a row keeps its value. */
  private void read(List<Block> blocks, Estimates rows) {
    for (Block block : blocks) {
      for (int j = 0; j < block.terms().size(); j++) {
        Estimate found = rows.get(block.group(), block.terms().get(j));
        if (found.exists()) {
          block.values()[block.from() + j] = found.value();
        }
      }
      centres.move(block.regressors(), block.values(), block.from(), 1);
    }
  }

  Estimates toStore(FirstStage first) {
    return write(stored(first));
  }

  FirstStage firstStage(Estimates rows) {
    FirstStage first = FirstStage.blank(model);
    read(stored(first), rows);
    return first;
  }

  /** Without the terms that were dropped, and the years without wages. */
  Estimates toShow(FirstStage first, Collection<String> dropped) {
    Estimates rows = new Estimates();
    write(shown(first))
        .forEach(
            (group, term, estimate) -> {
              if (!dropped.contains(term + " in " + group)
                  && !(group.startsWith("year.") && estimate.value() == 0)
                  && !(group.equals(TYPES) && spec.types() == 1)) {
                rows.put(group, term, estimate);
              }
            });
    double[][] covariance = first.abilityCovariance();
    List<String> abilities = spec.abilities();
    for (int a = 0; a < covariance.length; a++) {
      rows.put(ABILITY_VARIANCES, abilities.get(a), covariance[a][a]);
      for (int b = 0; b < a; b++) {
        rows.put(
            CORRELATIONS,
            abilities.get(b) + ":" + abilities.get(a),
            covariance[a][b] / Math.sqrt(covariance[a][a] * covariance[b][b]));
      }
    }
    return rows;
  }

  Estimates ofUtilities(double[] utilities) {
    return write(blocks(utilities));
  }

  /** Without those that have no finite estimate. */
  Estimates toShow(SecondStage.Fit fit) {
    int[] lacking =
        IntStream.concat(IntStream.of(fit.dropped()), IntStream.of(fit.infinite())).toArray();
    return ofUtilities(
        Vectors.with(fit.utilities(), lacking, Vectors.constant(lacking.length, Double.NaN)));
  }

  String utilityNames(int[] places) {
    List<String> all =
        blocks(new double[0]).stream()
            .flatMap(b -> b.terms().stream().map(term -> term + " in " + b.group()))
            .toList();
    return IntStream.of(places).mapToObj(all::get).collect(Collectors.joining(", "));
  }

  double[] utilities(Estimates rows) {
    double[] utilities = new double[new FlowUtility(model).size()];
    read(blocks(utilities), rows);
    return utilities;
  }

  /** From the stored rows of one or both stages. */
  static LearningParameters load(Panel panel, StageContext context) {
    return load(panel, Estimates.from(context.input(PARAMETERS)));
  }

  /**
   * The process of the year effects is estimated from them, unless the rows state it, as a
   * simulation's do.
   */
  static LearningParameters load(Panel panel, Estimates stored) {
    ParameterRows rows = new ParameterRows(panel);
    FirstStage first = rows.firstStage(stored);
    return new LearningParameters(
        panel.model(),
        first,
        stored.has(SHOCKS)
            ? rows.statedShocks(stored, first.yearEffects())
            : AggregateShocks.of(AggregateShocks.fit(panel.model(), first, panel.careers())),
        rows.utilities(stored));
  }

  AggregateShocks statedShocks(Estimates rows, double[][] yearEffects) {
    Function<String, double[]> bySector =
        prefix ->
            spec.sectors().stream()
                .mapToDouble(sector -> rows.value(SHOCKS, prefix + sector))
                .toArray();
    return new AggregateShocks(bySector.apply("persistence_"), bySector.apply("sd_"), yearEffects);
  }
}
