package roy.econometrics.selection;

import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;

/**
 * Years of work or staying home. Both sets of regressors begin with the intercept.
 *
 * @param home 1 for a year at home
 * @param wages log wages, which are NaN where they are not seen
 */
public record WagePanel(
    Columns ofHome, Columns ofWage, double[] home, double[] wages, Groups people) {}
