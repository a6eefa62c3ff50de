/** Tests after estimation, within a model and across models. */
package roy.stages.inference;
