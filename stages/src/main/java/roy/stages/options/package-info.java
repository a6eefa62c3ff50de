/** Typed access to the settings of a study file, with all mistakes collected and pointed to. */
package roy.stages.options;
