package roy.stages.clean;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Learns from a script's run what it warned of, and which versions of its interpreter and its
 * packages it used.
 */
final class ScriptWatch {
  private static final String FOLDER = ".roy";

  /** R reads the file that R_TESTS names as it starts, even under --vanilla. */
  private static final String FOR_R =
      """
      local({
        file <- Sys.getenv("ROY_VERSIONS")
        Sys.unsetenv("R_TESTS")
        options(warn = 1)
        reg.finalizer(baseenv(), onexit = TRUE, function(ended) {
          added <- Filter(function(p) !identical(utils::packageDescription(p, fields = "Priority"), "base"), sort(loadedNamespaces()))
          writeLines(c(paste("R", getRversion()), vapply(added, function(p) paste(p, getNamespaceVersion(p)), "")), file)
        })
        invisible()
      })
      """;

  private static final String FOR_PYTHON =
      """
      import atexit, importlib, os, sys
      def _note(file=os.environ.pop("ROY_VERSIONS", None)):
          own = getattr(sys, "stdlib_module_names", ())
          found = [(n, getattr(m, "__dict__", {}).get("__version__")) for n, m in sorted(sys.modules.items()) if "." not in n and n not in own]
          if file:
              with open(file, "w") as out:
                  out.writelines("%s %s\\n" % pair for pair in [("Python", sys.version.split()[0])] + found if isinstance(pair[1], str))
      atexit.register(_note)
      sys.path.remove(os.path.dirname(__file__))
      _own = sys.modules.pop("sitecustomize")
      try:
          importlib.import_module("sitecustomize")
      except ImportError:
          sys.modules["sitecustomize"] = _own
      """;

  /** How R, Python, Julia and Stata start a warning, in English, and R in a few other languages. */
  private static final Pattern WARNING =
      Pattern.compile(
          "(?i)\\W*(warning|warnung|avis|aviso)\\b.*|.*:\\d+: \\w*Warning: .*|.*(convergence not achieved|did not converge|failed to converge).*");

  private static final int MOST_WARNINGS = 20;

  private ScriptWatch() {}

  static void install(Path folder, Map<String, String> environment) throws IOException {
    Path own = Files.createDirectories(folder.resolve(FOLDER));
    environment.put("ROY_VERSIONS", own.resolve("versions").toString());
    environment.put("R_TESTS", Files.writeString(own.resolve("watch.R"), FOR_R).toString());
    Files.writeString(own.resolve("sitecustomize.py"), FOR_PYTHON);
    environment.merge(
        "PYTHONPATH", own.toString(), (theirs, ours) -> ours + File.pathSeparator + theirs);
  }

  /**
   * A line for the interpreter, and one for each package; none for programs other than R and
   * Python.
   */
  static List<String> versions(Path folder) throws IOException {
    Path file = folder.resolve(FOLDER).resolve("versions");
    return Files.exists(file) ? Files.readAllLines(file, StandardCharsets.ISO_8859_1) : List.of();
  }

  static List<String> warnings(List<String> log) {
    Set<String> warnings = new LinkedHashSet<>();
    for (int k = 0; k < log.size() && warnings.size() < MOST_WARNINGS; k++) {
      String line = log.get(k).strip();
      if (line.length() < 2000 && WARNING.matcher(line).matches()) {
        warnings.add(
            line.endsWith(":") && k + 1 < log.size() ? line + " " + log.get(++k).strip() : line);
      }
    }
    return List.copyOf(warnings);
  }
}
