/** Seeded random streams, and the bootstrap's resampling. */
package roy.econometrics.random;
