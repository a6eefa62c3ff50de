/** Writes a run's files: the report and its exhibits, run.json, and the index over all studies. */
package roy.pipelines.output;
