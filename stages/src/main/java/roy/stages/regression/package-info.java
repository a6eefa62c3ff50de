/** The method {@code regression}: least squares and two-stage least squares. */
package roy.stages.regression;
