package roy.provenance;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import roy.data.Sha256;
import roy.data.TableDigest;

/**
 * The identity of a computation: a SHA-256 of everything that its result depends on. The parts are
 * kept, so that two keys can be compared and the difference put into words.
 */
public final class StageKey {
  /** Raised when parts change their meaning, so that no old key can be mistaken for a new one. */
  private static final int SCHEME = 1;

  /** The kinds of part, in the order in which differences are told. */
  public enum Kind {
    FILE,
    INPUT,
    OPTION,
    SEED,
    CLASS,
    LIBRARY,
    TEMPLATE;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final SortedMap<String, String> own;
  private final List<StageKey> shared;
  private final String hash;

  private StageKey(SortedMap<String, String> own, List<StageKey> shared) {
    this.own = own;
    this.shared = shared;
    Sha256 digest = new Sha256().add(SCHEME);
    own.forEach((name, value) -> digest.add(name).add(value));
    shared.forEach(key -> digest.add(key.hash));
    this.hash = digest.hex();
  }

  public static Builder builder() {
    return new Builder();
  }

  public String hash() {
    return hash;
  }

  /** By name, which is the kind's label, a space, and the name within the kind. */
  public SortedMap<String, String> parts() {
    SortedMap<String, String> all = new TreeMap<>(own);
    shared.forEach(key -> all.putAll(key.parts()));
    return all;
  }

  /** Collects the parts of a key. */
  public static final class Builder {
    private final SortedMap<String, String> parts = new TreeMap<>();

    private final List<StageKey> shared = new ArrayList<>();

    private Builder() {}

    /** Adds all parts of another key, which many keys can share at the cost of one. */
    public Builder include(StageKey key) {
      shared.add(key);
      return this;
    }

    public Builder put(Kind kind, String name, String value) {
      if (parts.put(kind.label() + " " + name, value) != null) {
        throw new IllegalArgumentException("two parts of a key are both " + kind + " " + name);
      }
      return this;
    }

    public Builder putAll(Kind kind, Map<String, String> values) {
      values.forEach((name, value) -> put(kind, name, value));
      return this;
    }

    public Builder input(String name, TableDigest table) {
      put(Kind.INPUT, name, table.hash());
      table.columns().forEach(column -> put(Kind.INPUT, name + "/" + column.name(), column.hash()));
      return this;
    }

    public StageKey build() {
      return new StageKey(new TreeMap<>(parts), List.copyOf(shared));
    }
  }
}
