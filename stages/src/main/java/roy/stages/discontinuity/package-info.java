/** The method {@code discontinuity}: sharp and fuzzy regression discontinuity. */
package roy.stages.discontinuity;
