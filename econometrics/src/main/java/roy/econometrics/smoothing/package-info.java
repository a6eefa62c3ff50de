/** Kernel smoothing in time and memory linear in the number of rows. */
package roy.econometrics.smoothing;
