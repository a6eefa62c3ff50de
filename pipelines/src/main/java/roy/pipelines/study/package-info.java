/** Reads a study file, checks it, and turns it into a plan of stages. */
package roy.pipelines.study;
