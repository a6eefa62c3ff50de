/** What a method implements to join Roy, and the plan to which it adds its stages. */
package roy.stages.method;
