/**
 * Survey designs: standard errors for any method from strata, replicate weights and plausible
 * values.
 */
package roy.stages.survey;
