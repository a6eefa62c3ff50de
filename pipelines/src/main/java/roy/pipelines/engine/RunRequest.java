package roy.pipelines.engine;

import java.util.List;

/**
 * How far to run a study.
 *
 * @param targets the stages to reach
 * @param forced the stages to recompute even if they are stored
 */
public record RunRequest(List<String> targets, List<String> forced, int threads) {}
