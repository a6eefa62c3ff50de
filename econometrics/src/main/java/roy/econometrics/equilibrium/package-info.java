/**
 * The labour market of Heckman, Lochner and Taber (2003). Schooling is 0 for high school and 1 for
 * college, and a cohort is named by the year in which it chooses.
 */
package roy.econometrics.equilibrium;
