package roy.stages.audit;

import java.io.Serializable;

/**
 * A quantity that an audit puts first.
 *
 * @param term empty for the group's first few terms, apart from the intercept
 * @param label its words; for a group's first terms, what stands before their names
 */
public record Headline(String group, String term, String label) implements Serializable {}
