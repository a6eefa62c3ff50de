package roy.stages.contract;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A stage in its place in a study.
 *
 * @param file the data file that it reads, if it is a source
 * @param place where an error of the stage should point
 */
public record Step(
    String name,
    Phase phase,
    Stage stage,
    Map<String, Input> inputs,
    @Nullable Path file,
    Place place) {
  /** The input of the last step that lists every other step's name, phase, key and inputs. */
  public static final String PROVENANCE = "provenance";

  /** The name of the last step. */
  public static final String REPORT = "report";

  public Step {
    inputs = Collections.unmodifiableMap(new TreeMap<>(inputs));
  }

  public Input table(String table) {
    return Input.of(name, table);
  }

  /** The steps that it reads from. */
  public List<String> upstream() {
    return inputs.values().stream().map(Input::stage).distinct().sorted().toList();
  }
}
