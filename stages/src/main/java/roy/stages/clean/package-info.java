/**
 * The stages of the clean phase: reading sources, cleaning them in SQL, and describing the samples.
 */
package roy.stages.clean;
