package roy.stages.method;

import java.util.List;
import java.util.Optional;
import roy.stages.contract.Input;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;

/**
 * A source or a sample, as the stages that read it see it. Its step has the tables {@link #DATA}
 * and {@link #LABELS}.
 *
 * @param name that of its step
 * @param kind "data", "sample" or "model"
 * @param sources the steps of the sources that it comes from
 * @param origin the sample of which a model has selected these rows, or else its own name
 */
public record Sample(String name, String kind, List<Step> sources, String origin) {
  public Sample(String name, String kind, List<Step> sources) {
    this(name, kind, sources, name);
  }

  public static final String DATA = "data";
  public static final String LABELS = "labels";

  /** The name by which a study reads it. That of a model's rows is the model's own. */
  public String tableName() {
    return name.replaceFirst("\\..*", "");
  }

  public Input data() {
    return Input.of(name, DATA);
  }

  public Input labels() {
    return Input.of(name, LABELS);
  }

  /** Whether any of its data is simulated. */
  public boolean simulated() {
    return sources.stream().anyMatch(source -> source.file() == null);
  }

  /** Its source, if it has just one and that is drawn by a simulator of this class. */
  public Optional<Step> simulatedBy(Class<? extends Stage> simulator) {
    return sources.size() == 1 && simulator.isInstance(sources.get(0).stage())
        ? Optional.of(sources.get(0))
        : Optional.empty();
  }
}
