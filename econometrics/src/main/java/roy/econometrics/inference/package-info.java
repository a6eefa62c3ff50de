/** Covariance matrices and tests that do not depend on the model. */
package roy.econometrics.inference;
