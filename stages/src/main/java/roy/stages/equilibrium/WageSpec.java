package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Sample;

/**
 * The equations of step 2.
 *
 * @param id empty if each row is a person
 * @param massPoints the most; 1 for no heterogeneity
 */
record WageSpec(
    Formula wage, Formula home, String id, Split split, SurveyDesign survey, int massPoints)
    implements Serializable {
  /** Those that a row must have. */
  List<String> required() {
    return Stream.of(
            wage.regressorColumns(),
            home.columns(),
            split.columns(),
            id.isEmpty() ? List.<String>of() : List.of(id))
        .flatMap(List::stream)
        .toList();
  }

  List<String> columns() {
    return Stream.of(required(), wage.columns(), survey.columns()).flatMap(List::stream).toList();
  }

  ModelSample sample(StageContext context, Consumer<String> warnings) {
    return ModelSample.of(context.input(Sample.DATA), required(), survey, warnings);
  }

  ModelSample group(ModelSample all, int group) {
    return all.take(Vectors.where(split.groups(all.table()), own -> own == group));
  }

  Groups people(ModelSample sample) {
    return sample.groups(id.isEmpty() ? List.of() : List.of(id));
  }
}
