package roy.econometrics.mte;

import roy.econometrics.choice.Link;

/**
 * A choice equation applied to a sample.
 *
 * @param coefficients γ
 * @param index each person's Z'γ
 * @param probabilities each person's P(Z)
 */
public record Propensity(
    Link link, double[] coefficients, double[] index, double[] probabilities) {}
