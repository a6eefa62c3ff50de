/**
 * Outcomes that are seen only for those who choose to be seen: likelihoods, corrections and bounds.
 */
package roy.econometrics.selection;
