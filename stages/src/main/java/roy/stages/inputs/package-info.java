/**
 * The designs for school inputs in section 5 of Meghir and Rivkin (2010), whose equations are meant
 * here.
 */
package roy.stages.inputs;
