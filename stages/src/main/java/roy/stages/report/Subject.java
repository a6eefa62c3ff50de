package roy.stages.report;

import java.io.Serializable;
import java.util.List;

/**
 * The sample, model or policy that a section of the report is about.
 *
 * @param reported whether it has findings and exhibits of its own; its estimates are written anyway
 * @param stages the names of its stages
 */
public record Subject(String name, boolean simulated, boolean reported, List<String> stages)
    implements Serializable {}
