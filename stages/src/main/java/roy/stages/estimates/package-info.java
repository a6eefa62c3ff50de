/** The tables in which stages pass estimates and bootstrap draws. */
package roy.stages.estimates;
