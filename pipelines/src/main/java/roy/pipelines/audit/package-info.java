/** Turns the plan of a study into that of its audit, in which each sample is a replicate. */
package roy.pipelines.audit;
