package roy.stages.report;

import java.io.Serializable;

/**
 * A figure from a paper, to stand beside an estimate.
 *
 * @param error its standard error, or NaN
 * @param target whether a simulation was calibrated to it
 */
public record Published(
    String model,
    String group,
    String term,
    double value,
    double error,
    String source,
    boolean target)
    implements Serializable {}
