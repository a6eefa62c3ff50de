package roy.data.read;

import java.util.List;
import roy.data.Labels;
import roy.data.Table;

/**
 * What a file holds.
 *
 * @param warnings what the reader had to assume
 */
public record Dataset(Table table, Labels labels, List<String> warnings) {}
