/** Distribution functions and quantiles. */
package roy.econometrics.distribution;
