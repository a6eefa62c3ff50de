/** The methods {@code multilevel}, {@code dynamic_panel} and {@code difference_in_differences}. */
package roy.stages.panel;
