package roy.stages.learning;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.LearningModel;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;

/**
 * A person-year table as careers, with the model that is fitted to them.
 *
 * @param people each person's first row
 */
record Panel(
    LearningSpec spec,
    LearningModel model,
    Centres centres,
    List<Career> careers,
    Table people,
    int firstYear) {
  /** What every stage needs to read one. */
  record Source(LearningSpec spec, PanelColumns columns) implements Serializable {
    /** In silence: the stage that describes the data has given its warnings. */
    Panel read(StageContext context) {
      return read(context, warning -> {});
    }

    Panel read(StageContext context, Consumer<String> warnings) {
      return new PanelReader(spec, columns, context.input(Sample.DATA), warnings).read();
    }

    List<String> needed() {
      return Stream.concat(columns.all().stream(), spec.traitColumns().stream()).toList();
    }
  }
}
