/** The method {@code factor}: distributions of returns, by Carneiro, Hansen and Heckman (2003). */
package roy.stages.factor;
