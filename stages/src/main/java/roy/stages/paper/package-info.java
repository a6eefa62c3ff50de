/** The tables and figures that a study lays out itself. */
package roy.stages.paper;
