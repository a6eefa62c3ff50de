/** The method {@code selection}: Heckman's model of an outcome that is seen only for some. */
package roy.stages.selection;
