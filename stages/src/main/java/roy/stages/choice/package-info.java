/** The method {@code choice}: logits and probits, with their average marginal effects. */
package roy.stages.choice;
