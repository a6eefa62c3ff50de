package roy.stages.contract;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roy.data.Column;
import roy.data.Table;

/** All that a stage gets, and where it leaves its warnings. */
public final class StageContext {
  private final Map<String, Table> inputs;
  private final @Nullable Long seed;
  private final @Nullable Path file;
  private final Set<String> warnings = new LinkedHashSet<>();

  public StageContext(Map<String, Table> inputs, @Nullable Long seed, @Nullable Path file) {
    this.inputs = inputs;
    this.seed = seed;
    this.file = file;
  }

  public boolean has(String input) {
    return inputs.containsKey(input);
  }

  public Table input(String name) {
    return Objects.requireNonNull(inputs.get(name), () -> "the stage was given no input " + name);
  }

  /** The inputs named {@code prefix.1}, {@code prefix.2} and so on. */
  public List<Table> numbered(String prefix) {
    return IntStream.iterate(1, n -> has(prefix + "." + n), n -> n + 1)
        .mapToObj(n -> input(prefix + "." + n))
        .toList();
  }

  public long seed() {
    return Objects.requireNonNull(seed, "the stage does not declare that it is random");
  }

  public Path file() {
    return Objects.requireNonNull(file, "the stage was given no file");
  }

  /** Stores a warning with the result. It is shown whenever the result is used. */
  public void warn(String message) {
    warnings.add(message);
  }

  /** The same inputs for another stage's code, whose warnings are then dropped. */
  public StageContext silent() {
    return new StageContext(inputs, seed, file);
  }

  public Table warnings() {
    return Table.of(Column.ofTexts("message", warnings.toArray(String[]::new)));
  }
}
