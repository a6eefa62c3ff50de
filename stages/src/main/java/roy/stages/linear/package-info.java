/** Linear equations from formulas, on which several methods build. */
package roy.stages.linear;
