package roy.stages.paper;

import java.util.List;
import java.util.function.Function;
import roy.stages.options.Options;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Subject;

/** The models, cells, policies and tests that a table or a figure may name. */
public interface Models {
  /**
   * A grid's name gives all its cells, and a * stands for any characters. It is an error if none
   * has the name.
   */
  List<ModelFacts> named(Options options, String key, String name);

  /**
   * Adds a section of the study's own, whose stage reads these models' estimates and their samples'
   * labels.
   */
  void present(List<ModelFacts> models, String title, Function<Subject, ExhibitStage> stage);

  static String inputOf(ModelFacts model) {
    return ModelFacts.inputOf(model.name());
  }
}
