/**
 * The method {@code nonparametric}: returns to schooling that may differ by level and by person.
 */
package roy.stages.nonparametric;
