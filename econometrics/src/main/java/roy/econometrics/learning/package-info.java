/**
 * The model of schooling, work and learning about ability of Arcidiacono, Aucejo, Maurel and Ransom
 * (2016). Equations and sections are that paper's.
 */
package roy.econometrics.learning;
