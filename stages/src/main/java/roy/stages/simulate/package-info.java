/** What the simulators of all methods share: covariates, and linear indices of them. */
package roy.stages.simulate;
