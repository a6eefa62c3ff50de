/**
 * The measurements behind the figures in the docs. Each class is a program that {@code make bench}
 * runs from the root of the checkout, and prints a Markdown table.
 */
package roy.benchmarks;
