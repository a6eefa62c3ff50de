/**
 * What {@code roy watch} needs besides a run: the files to watch, and a page that keeps itself
 * current.
 */
package roy.pipelines.watch;
