/**
 * The method {@code mte}: marginal returns to a binary choice, after Carneiro, Heckman and Vytlacil
 * (2011). "The paper" here is that one. docs/mte.md has the notation and the outputs.
 */
package roy.stages.mte;
