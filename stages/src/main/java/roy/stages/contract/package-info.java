/** What a stage is, and how stages are joined into a plan. */
package roy.stages.contract;
