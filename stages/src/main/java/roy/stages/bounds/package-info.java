/**
 * The method {@code bounds}: what can be said of a distribution that is seen only for some, with
 * few assumptions.
 */
package roy.stages.bounds;
