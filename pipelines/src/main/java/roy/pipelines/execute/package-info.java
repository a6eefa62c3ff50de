/**
 * Runs jobs as a Beam pipeline. An element is a whole stage or a block of replicates, never a row,
 * and tables travel through a work folder.
 */
package roy.pipelines.execute;
