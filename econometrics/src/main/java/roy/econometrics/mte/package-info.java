/**
 * Marginal treatment effects: Carneiro, Heckman and Vytlacil (2011). A person is treated when the
 * propensity P(Z) exceeds their resistance u, which is uniform, and MTE(x, u) = x'(δ1 − δ0) + k(u).
 * Nothing here is divided by years of schooling.
 */
package roy.econometrics.mte;
