/**
 * The command line. Results go to standard output, and progress, warnings and errors to standard
 * error.
 */
package roy.pipelines.cli;
