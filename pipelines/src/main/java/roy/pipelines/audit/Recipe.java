package roy.pipelines.audit;

import java.io.Serializable;
import java.util.Map;
import roy.stages.contract.Input;
import roy.stages.contract.Stage;

/**
 * A step as one sample of an audit runs it. It has no file and no place, which belong in no key.
 */
record Recipe(String name, Stage stage, Map<String, Input> inputs) implements Serializable {
  /**
   * The stage named in an input that is the same for all samples. Its table is then an input of the
   * audit.
   */
  static final String GIVEN = "(given)";
}
