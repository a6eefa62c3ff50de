/**
 * The stages of the report phase: one that renders each section's exhibits, and one that gathers
 * them.
 */
package roy.stages.report;
