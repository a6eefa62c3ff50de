package roy.provenance;

import roy.data.Sha256;

/**
 * Stored replicates, numbered from {@code from} up to but not including {@code to}.
 *
 * @param family the key that all replicates of one task share, however many are asked for
 */
public record Block(String family, int from, int to) {
  /** The key under which the block's result is stored. */
  public String key() {
    return new Sha256().add(family).add(from).add(to).hex();
  }
}
