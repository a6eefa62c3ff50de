/** What identifies a result (its key), and where results are kept (the store). */
package roy.provenance;
