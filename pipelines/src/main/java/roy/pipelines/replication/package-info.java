/** The replication package that a journal's data editor gets. */
package roy.pipelines.replication;
