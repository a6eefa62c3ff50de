package roy.econometrics.learning;

/** All that someone knows at the start of a period. */
record Situation(double[] traits, double[] state, Beliefs beliefs) {}
