package roy.stages.options;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import roy.stages.contract.Place;

/** The errors and warnings of a study file, collected so that they can be reported together. */
public final class Problems {
  private record Problem(Place place, String message) {}

  private final Set<Problem> errors = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  public void error(Place place, String message) {
    errors.add(new Problem(place, message));
  }

  /** A warning has no line, since it is shown in the report, which must not depend on layout. */
  public void warn(String message) {
    warnings.add(message);
  }

  public boolean hasErrors() {
    return !errors.isEmpty();
  }

  /** In the order of their lines. */
  public List<String> errors() {
    return errors.stream()
        .sorted(
            Comparator.comparing((Problem p) -> p.place().source())
                .thenComparingInt(p -> p.place().line()))
        .map(problem -> problem.place() + ": " + problem.message())
        .toList();
  }

  public List<String> warnings() {
    return warnings.stream().sorted().toList();
  }
}
