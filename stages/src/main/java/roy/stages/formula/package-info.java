/** Formulas in the style of R's fixest, and the design matrices that they give. */
package roy.stages.formula;
