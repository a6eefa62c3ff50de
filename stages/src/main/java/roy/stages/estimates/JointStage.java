package roy.stages.estimates;

import roy.stages.contract.Stage;

/**
 * A stage that gives all of {@link Estimates#tables()}, so that its estimates can be tested
 * jointly.
 */
public interface JointStage extends Stage {}
