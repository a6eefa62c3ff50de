package roy.stages.method;

import java.util.Optional;
import roy.stages.contract.Stage;
import roy.stages.options.Options;

/** A way to estimate a model, named by {@code method} in a study file. */
public interface Method {
  String name();

  /**
   * Reads a model's options and adds its stages. After an error in the options it should read the
   * rest, so that all errors are found, and may add nothing.
   */
  Model plan(Options options, Planner planner);

  /**
   * Reads the true parameters of a source with {@code simulate}, and gives the stage that draws it.
   * Without one, it has covariates alone.
   */
  default Optional<Stage> simulator(Options options) {
    return Optional.empty();
  }

  /** The text of a commented study for {@code roy init}. */
  Starter starter();

  /**
   * The two parts of a first study.
   *
   * @param simulation the options of a simulated source
   * @param model a model of the sample {@code analysis}, which holds that source
   */
  record Starter(String simulation, String model) {}

  /** A planned model, which policies can build on. */
  interface Model {
    /** A model with errors, whose policies cannot be judged. */
    Model BROKEN = (options, planner) -> options.abandon();

    /** A model of a method without counterfactuals. */
    Model WITHOUT_POLICIES =
        (options, planner) -> {
          options.error("model", "names a model whose method has no counterfactuals.");
          options.abandon();
        };

    void planPolicy(Options options, Planner planner);
  }
}
