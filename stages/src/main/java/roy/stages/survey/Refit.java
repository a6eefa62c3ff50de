package roy.stages.survey;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Sha256;
import roy.data.Table;
import roy.stages.clean.SelectRows;
import roy.stages.contract.Input;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Linearised;
import roy.stages.method.Sample;

/**
 * A model's stages, to be run again within another stage on other weights or values.
 *
 * @param results the parts that have estimates, of which a later one's replace an earlier one's
 * @param sample the stage whose data the model reads
 * @param smooth whether its estimates are smooth in the weights, as the jackknife needs
 */
public record Refit(List<Part> parts, List<String> results, String sample, boolean smooth)
    implements Serializable {
  /** The column that the parts take their weights from. */
  public static final String WEIGHT = "replicate weight";

  /** One of its stages. */
  public record Part(String name, Stage stage, Map<String, Input> inputs) implements Serializable {}

  /** Of the steps that a method has planned, those that its estimates need. */
  public static Refit of(List<Step> steps, List<Input> estimates, String sample, boolean smooth) {
    List<String> results = estimates.stream().map(Input::stage).toList();
    Set<String> needed = new HashSet<>(results);
    Deque<Part> parts = new ArrayDeque<>();
    for (int k = steps.size() - 1; k >= 0; k--) {
      Step step = steps.get(k);
      if (needed.contains(step.name())) {
        needed.addAll(step.upstream());
        parts.addFirst(new Part(step.name(), step.stage(), new TreeMap<>(step.inputs())));
      }
    }
    return new Refit(List.copyOf(parts), results, sample, smooth);
  }

  private boolean isData(Input input) {
    return input.stage().equals(sample) && input.table().equals(Sample.DATA);
  }

  private static String nameOf(Input input) {
    return input.stage() + ":" + input.table();
  }

  /** Its sample's columns that it reads; none for all. */
  public List<String> columns() {
    List<Input> reads =
        parts.stream()
            .flatMap(part -> part.inputs().values().stream())
            .filter(this::isData)
            .toList();
    return reads.stream().anyMatch(input -> input.columns().isEmpty())
        ? List.of()
        : reads.stream().flatMap(input -> input.columns().stream()).distinct().toList();
  }

  /** What the stage that runs it must read, under names that begin with a prefix. */
  public Map<String, Input> inputs(String prefix) {
    Map<String, Input> inputs = new TreeMap<>();
    parts.stream()
        .flatMap(part -> part.inputs().values().stream())
        .filter(
            input ->
                !isData(input)
                    && parts.stream().noneMatch(part -> part.name().equals(input.stage())))
        .forEach(
            input -> inputs.put(prefix + nameOf(input), Input.of(input.stage(), input.table())));
    Input data = Input.of(sample, Sample.DATA);
    inputs.put(
        prefix + Sample.DATA,
        columns().isEmpty()
            ? data
            : data.only(Stream.concat(columns().stream(), Stream.of(SelectRows.ROW)).toList()));
    return inputs;
  }

  Optional<Linearised> linearised() {
    return parts.size() == 1 && parts.get(0).stage() instanceof Linearised stage
        ? Optional.of(stage)
        : Optional.empty();
  }

  /** Its estimates and statistics on some data. Its random numbers are the same in every call. */
  Estimates run(StageContext context, String prefix, Table data) {
    Map<String, Map<String, Table>> done = new HashMap<>();
    for (Part part : parts) {
      Map<String, Table> inputs = new TreeMap<>();
      part.inputs()
          .forEach(
              (name, input) -> {
                Table whole =
                    isData(input)
                        ? data
                        : done.containsKey(input.stage())
                            ? Objects.requireNonNull(done.get(input.stage()).get(input.table()))
                            : context.input(prefix + nameOf(input));
                List<String> present = input.columns().stream().filter(whole::has).toList();
                inputs.put(name, present.isEmpty() ? whole : whole.select(present));
              });
      long seed = new Sha256().add(context.seed()).add(done.size()).asLong();
      if (part.stage() instanceof ReplicatedStage replicated) {
        IntFunction<Table> replicate =
            replicated.task().prepare(new StageContext(inputs, seed, null));
        inputs.put(
            ReplicatedStage.REPLICATES,
            Table.concat(
                IntStream.rangeClosed(1, replicated.replicates())
                    .mapToObj(number -> ReplicatedStage.numbered(replicate.apply(number), number))
                    .toList()));
      }
      done.put(part.name(), part.stage().run(new StageContext(inputs, seed, null)));
    }
    return Estimates.merged(
        Stream.of(Estimates.STATISTICS, Estimates.TABLE)
            .flatMap(
                table ->
                    results.stream()
                        .flatMap(
                            name ->
                                Stream.ofNullable(done.getOrDefault(name, Map.of()).get(table))))
            .toList());
  }
}
