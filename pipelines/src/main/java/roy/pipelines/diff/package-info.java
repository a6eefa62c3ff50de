/** How data, stages and estimates moved between two runs of a study. */
package roy.pipelines.diff;
