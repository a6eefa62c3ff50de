/**
 * The method {@code learning}: Arcidiacono, Aucejo, Maurel and Ransom (2016), whose tables and
 * equations are meant here.
 */
package roy.stages.learning;
