package roy.stages.inference;

import java.util.List;
import roy.data.DataException;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.linear.FitRegression;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/**
 * A method's section, with what the study asks after estimation: terms of interest, tests, and
 * p-values that allow for a family of outcomes.
 *
 * @param cell whether it is one of a grid's, which need not all have every term
 */
public record Interpreted(
    ExhibitStage method, List<String> terms, List<Hypothesis> tests, boolean cell)
    implements ExhibitStage {
  @Override
  public Subject subject() {
    return method.subject();
  }

  @Override
  public void present(StageContext context, Presentation page) {
    Estimates estimates = page.estimates();
    boolean lenient = cell || context.has(RESTRICTED);
    for (String term : terms) {
      if (estimates.findAll(term).isEmpty() && !lenient) {
        context.warn(
            "terms names " + term + ", which the model does not estimate." + estimates.hint(term));
      }
    }
    page.focusOn(terms.stream().flatMap(term -> estimates.findAll(term).stream()).toList());
    for (Key key : page.interest()) {
      if (!key.group().equals(FitRegression.COEFFICIENTS)) {
        page.checkedFinding(
            "The estimate for “"
                + page.label(key)
                + "” is "
                + Presentation.inWords(estimates.get(key))
                + ".");
      } else if (!method.quotesTermsOfInterest()) {
        page.checkedFinding(
            "The coefficient on "
                + page.phrase(key.term())
                + " is "
                + Presentation.inWords(estimates.get(key))
                + ".");
      }
    }
    method.present(context, page);
    Estimates results = new Estimates();
    for (Hypothesis hypothesis : tests) {
      Hypothesis.Resolved<Key> resolved = hypothesis.resolve(estimates::find);
      if (resolved.unknown().isEmpty()) {
        resolved.test(
            hypothesis.name(),
            resolved.estimates().stream().map(estimates::get).toList(),
            Covariances.correlations(page.covariances(), resolved.estimates()),
            results);
      } else if (!lenient) {
        throw new DataException(
            "The test %s names %s, which the model does not estimate.%s",
            hypothesis.name(),
            resolved.unknown().get(0),
            estimates.hint(resolved.unknown().get(0)));
      }
    }
    estimates.putAll(results);
    TestRows.present(tests, page);
    if (context.has(AdjustFamily.TABLE)) {
      AdjustFamily.present(context.input(AdjustFamily.TABLE), subject().name(), page);
    }
  }

  @Override
  public List<String> resources() {
    return method.resources();
  }
}
