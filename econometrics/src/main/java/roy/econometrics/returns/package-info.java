/**
 * Returns to years of schooling that are not a single number: Meghir and Rivkin (2010), sections
 * 2.4 and 2.5.
 */
package roy.econometrics.returns;
