/** Least squares and two-stage least squares, with fixed effects and robust covariances. */
package roy.econometrics.regression;
