package roy.stages.estimates;

import java.io.Serializable;

/** Names an estimate. */
public record Key(String group, String term) implements Serializable {
  @Override
  public String toString() {
    return group + "." + term;
  }
}
