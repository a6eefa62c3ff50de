/**
 * The tables and figures that all methods share, and their rendering. Titles, labels and values are
 * always text: each output format escapes them.
 */
package roy.reports;
