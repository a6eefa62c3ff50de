/** Estimators for rows that come in groups or over time. */
package roy.econometrics.panel;
