/** What of a run on restricted data may go into a lock file or a package. */
package roy.pipelines.disclosure;
