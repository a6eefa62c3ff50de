/** What every model with a counterfactual checks of itself: its fit, a placebo, and its search. */
package roy.stages.checks;
