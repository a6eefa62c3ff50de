/** The method that leaves the estimation to a user's script. */
package roy.stages.script;
