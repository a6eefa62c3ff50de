/**
 * Numerics, estimators and models in plain Java: arrays in, records out. Results have the same bits
 * on every machine, so sums run in a fixed order and transcendental functions come from {@link
 * StrictMath}.
 */
package roy.econometrics;
