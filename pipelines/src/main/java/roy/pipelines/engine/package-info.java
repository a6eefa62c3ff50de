/** Decides which stages are stale, has them computed, and commits their results. */
package roy.pipelines.engine;
