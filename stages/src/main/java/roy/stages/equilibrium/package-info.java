/**
 * The method {@code equilibrium}: the seven steps of Heckman, Lochner and Taber (2003), whose
 * tables and figures are meant here.
 */
package roy.stages.equilibrium;
