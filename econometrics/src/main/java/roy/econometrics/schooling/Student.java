package roy.econometrics.schooling;

import java.util.List;

/**
 * One person, with the regressors of their wages and of the cost of each later level.
 *
 * @param ages those at which they are seen, in school or not
 * @param wages by those, the log wage or NaN
 * @param working by those; true without a choice of participation
 */
public record Student(
    double[] ofWage,
    List<double[]> ofCost,
    int level,
    int[] ages,
    double[] wages,
    boolean[] working) {}
