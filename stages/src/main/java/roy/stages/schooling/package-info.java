/**
 * The method {@code schooling}: the dynamic model of Meghir and Rivkin (2010), by three estimators.
 */
package roy.stages.schooling;
