package roy.pipelines.execute;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import roy.data.DataException;
import roy.data.Spool;
import roy.econometrics.EstimationException;
import roy.provenance.StoreException;

/**
 * Why a job gave no result.
 *
 * @param badInput whether the study or its data is at fault, rather than the estimation or Roy
 * @param trace the stack trace, for --verbose
 */
public record Failure(boolean badInput, String message, String trace) {
  public static Failure of(Throwable cause) {
    StringWriter trace = new StringWriter();
    cause.printStackTrace(new PrintWriter(trace));
    return new Failure(cause instanceof DataException, message(cause), trace.toString());
  }

  private static String message(Throwable cause) {
    if (cause instanceof DataException
        || cause instanceof EstimationException
        || cause instanceof StoreException
        || cause instanceof Spool.Unusable) {
      return String.valueOf(cause.getMessage());
    }
    if (cause instanceof OutOfMemoryError) {
      return "Java ran out of its "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MB of memory. Give it more, as with JAVA_OPTS=-Xmx8g, or use fewer --threads.";
    }
    String chain = Throwables.getCausalChain(cause).toString();
    if (chain.matches(
        "(?s).*(failed to map segment|UnsatisfiedLinkError|Could not initialize class org\\.duckdb).*")) {
      return "Roy cannot load a library that it unpacked into "
          + Path.of(System.getProperty("java.io.tmpdir")).resolveSibling("")
          + ". If that folder is mounted noexec, set TMPDIR to one that is not. In a package for one platform, check that it is this one.";
    }
    if (cause instanceof AccessDeniedException denied) {
      return "You may not read or write "
          + denied.getFile()
          + ". Change its permissions, or name another folder with --out or --store.";
    }
    if (String.valueOf(cause.getMessage()).contains("No space left")) {
      return "The disk is full. Free some space and run again; what was stored is kept.";
    }
    if (cause instanceof IOException || cause instanceof UncheckedIOException) {
      return "A file could not be read or written: "
          + (cause instanceof UncheckedIOException ? cause.getCause() : cause);
    }
    return "This is a fault in Roy: "
        + cause
        + ". Run with --verbose for the details, and please report it.";
  }
}
