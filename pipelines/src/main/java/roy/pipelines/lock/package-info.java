/** Lock files, which record a study's results, and the comparison with them. */
package roy.pipelines.lock;
