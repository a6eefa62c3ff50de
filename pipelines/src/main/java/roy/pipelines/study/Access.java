package roy.pipelines.study;

import java.util.List;
import java.util.stream.Stream;
import roy.stages.options.Options;

/**
 * Who may see a source's data.
 *
 * @param minCell the fewest people that a number in a package may rest on
 * @param shared whether {@code roy push} may share rows that derive from it
 */
public record Access(boolean restricted, int minCell, boolean shared) {
  /** The options that stay when a file takes the place of a simulation. */
  static final List<String> OPTIONS = List.of("access", "obtain", "min_cell", "share_rows");

  private enum Level {
    PUBLIC,
    RESTRICTED
  }

  static Access read(Options options) {
    boolean restricted = options.choice("access", Level.PUBLIC) == Level.RESTRICTED;
    options.has("obtain");
    if (!restricted) {
      Stream.of("min_cell", "share_rows")
          .forEach(key -> options.noEffect(key, "access is not restricted"));
    }
    return new Access(
        restricted,
        (int) options.integer("min_cell", 10, 1, 100_000),
        options.flag("share_rows", false) || !restricted);
  }
}
