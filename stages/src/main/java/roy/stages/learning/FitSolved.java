package roy.stages.learning;

import java.util.Map;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.learning.CaseWeights;
import roy.econometrics.learning.Em;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.SolvedFit;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * Fits the utilities again, against the solved model, from those of equation 29. Its table of
 * parameters has the new ones.
 */
record FitSolved(Panel.Source source, SolverOptions solver, int periods) implements Stage {
  /** The groups of its estimates are those of the utilities, after this. */
  static final String PREFIX = "solved_";

  /** In log points. */
  private static final double TOLERANCE = 0.02;

  /** A search that ends with more than this to gain is reported. */
  private static final double UNFINISHED = 2;

  /**
   * Equation 29 can give utilities that compound to nonsense over a life, so a start is kept within
   * this.
   */
  private static final double LARGEST_START = 10;

  @Override
  public Map<String, Table> run(StageContext context) {
    Panel panel = source.read(context);
    ParameterRows rows = new ParameterRows(panel);
    LearningParameters start = ParameterRows.load(panel, context);
    SolvedFit.Fit fit =
        fit(
            panel,
            start,
            new Em(panel.model(), panel.careers()).weights(start.first()),
            Scenario.SOLVER_SEED,
            TOLERANCE);
    if (fit.closed() >= 0.5) {
      context.warn(
          Numbers.count(Math.rint(fit.closed()), "year")
              + " at school in the data break the limits on schooling, and the solved model is fitted without those choices.");
    }
    if (fit.remaining() > UNFINISHED) {
      context.warn(
          "The solved model's likelihood stopped rising "
              + Numbers.fixed(fit.remaining(), 1)
              + " log points short of where its slopes point. Try more solver_points, or fewer terms.");
    }
    return Map.of(
        Estimates.TABLE,
        toShow(rows, fit.utilities())
            .put(ParameterRows.FIT, PREFIX + "loglik", fit.logLikelihood())
            .put(ParameterRows.FIT, PREFIX + "steps", fit.steps())
            .toTable(),
        ParameterRows.PARAMETERS,
        rows.toStore(start.first()).putAll(rows.ofUtilities(fit.utilities())).toTable());
  }

  /** The second stage holds a collinear term at zero, and so does this. */
  SolvedFit.Fit fit(
      Panel panel, LearningParameters start, CaseWeights weights, long seed, double tolerance) {
    return new SolvedFit(
            start.with(
                Vectors.map(
                    start.utilities(), u -> Math.max(-LARGEST_START, Math.min(LARGEST_START, u)))),
            weights,
            solver.of(panel.model(), panel.careers(), periods, seed),
            Vectors.where(start.utilities(), u -> u == 0))
        .fit(tolerance);
  }

  static Estimates toShow(ParameterRows rows, double[] utilities) {
    Estimates shown = new Estimates();
    rows.ofUtilities(Vectors.map(utilities, u -> u == 0 ? Double.NaN : u))
        .forEach((group, term, estimate) -> shown.put(PREFIX + group, term, estimate));
    return shown;
  }
}
