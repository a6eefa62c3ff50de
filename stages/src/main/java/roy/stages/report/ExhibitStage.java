package roy.stages.report;

import java.util.List;
import java.util.Map;
import roy.data.Numbers;
import roy.data.Table;
import roy.reports.Templates;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;

/** The stage that turns the results of a sample, model or policy into findings and exhibits. */
public interface ExhibitStage extends Stage {
  /** The input with the labels of the sample's columns. */
  String LABELS = "labels";

  /**
   * An input that is there when the exhibits are for readers who may not see the data. Its column
   * {@code min_cell} has one row.
   */
  String RESTRICTED = "restricted";

  /** The sentence that tells such readers so; empty for others. */
  static String withholding(StageContext context) {
    return context.has(RESTRICTED)
        ? "The data is restricted: what could describe fewer than "
            + Numbers.count(context.input(RESTRICTED).numbers("min_cell")[0])
            + " people is left out."
        : "";
  }

  Subject subject();

  void present(StageContext context, Presentation presentation);

  /** Whether its own findings give the coefficients of {@link Presentation#interest}. */
  default boolean quotesTermsOfInterest() {
    return false;
  }

  @Override
  default Map<String, Table> run(StageContext context) {
    Presentation presentation = new Presentation(subject(), context);
    present(context, presentation);
    presentation.warnOfChecks(context::warn);
    return presentation.tables();
  }

  @Override
  default List<String> resources() {
    return Templates.ofExhibits();
  }
}
