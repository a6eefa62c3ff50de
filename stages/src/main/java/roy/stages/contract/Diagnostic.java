package roy.stages.contract;

/**
 * A stage that judges the results of others, and that no estimate depends on. Lock files leave it
 * out, so a release may add or sharpen one and older locks still hold.
 */
public interface Diagnostic extends Stage {}
