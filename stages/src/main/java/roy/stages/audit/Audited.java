package roy.stages.audit;

import java.io.Serializable;
import java.util.List;

/**
 * A model or a policy in an audit.
 *
 * @param source where its samples come from, to read on from "drawn from"
 * @param fitted whether that is a fit, whose own estimates are then an input of the page
 */
public record Audited(String name, String source, boolean fitted, List<Headline> headlines)
    implements Serializable {}
