package roy.stages.mte;

import java.util.Map;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.LinearityTest;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** The p-values of Table 4(a), for polynomials in the propensity of degree 2 to 5. */
record TestLinearity(Equations equations, Link link) implements Stage {
  static final String GROUP = "linearity";

  static String term(int degree) {
    return "degree_" + degree + "_p";
  }

  /** The group of a degree's nonlinear coefficients. */
  static String coefficients(int degree) {
    return ".degree" + degree;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    if (!design.sample.choiceTerms().isEmpty()) {
      throw new DataException(
          "The linearity test needs everyone to have a choice. Set linearity_test = false.");
    }
    double[] start = Estimates.from(context.input(Estimator.PARAMETERS)).values(Estimator.CHOICE);
    Estimates results = new Estimates().put(Estimator.CHOICE, start);
    double[] once = Vectors.constant(design.sample.rows(), 1);
    for (LinearityTest test :
        LinearityTest.fit(
            design.sample,
            design.sample.fitChoice(link, start),
            once,
            design.sampling.clusters())) {
      double p = test.pValue(new double[test.nonlinear().length]);
      results
          .put(GROUP, term(test.degree()), p)
          .put(coefficients(test.degree()), test.nonlinear())
          .put(".p", term(test.degree()), p);
    }
    return Estimator.tables(results);
  }
}
