/**
 * The factor model of Carneiro, Hansen and Heckman (2003): its identification, its Gibbs sampler,
 * and the distributions of returns that follow from its parameters. Equation numbers are the
 * paper's.
 */
package roy.econometrics.factor;
