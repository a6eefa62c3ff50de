/**
 * Regression discontinuity. The running variable is measured from the cut-off, and zero is above
 * it.
 */
package roy.econometrics.discontinuity;
