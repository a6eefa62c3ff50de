package roy.pipelines.engine;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import roy.pipelines.execute.JobRunner;
import roy.provenance.SharedFolder;

/**
 * How far to run a study.
 *
 * @param history the name under which the store remembers the run
 * @param targets the stages to reach
 * @param forced the stages to recompute even if they are stored
 * @param work a folder that all workers see, if the store's will not do
 * @param shared a folder from which to take what the store lacks
 * @param trusting whether results that came from such a folder may be used
 */
public record RunRequest(
    String history,
    List<String> targets,
    List<String> forced,
    int threads,
    JobRunner runner,
    Driver driver,
    Optional<Path> work,
    Optional<SharedFolder> shared,
    boolean trusting) {}
