package roy.pipelines.cli;

import java.io.PrintWriter;
import java.util.Map;

/**
 * The surroundings of a command.
 *
 * @param width that of the terminal which shows standard error, or 0 if that is not a terminal
 */
public record Console(
    PrintWriter out, PrintWriter err, Map<String, String> environment, int width) {}
