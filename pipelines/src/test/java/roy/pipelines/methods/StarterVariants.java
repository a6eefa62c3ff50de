package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.Table;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;

/**
 * The study that {@code roy init} writes for a method, with two more controls, on samples that a
 * test can change.
 */
final class StarterVariants {
  private static final Pattern SAMPLE = Pattern.compile("sample = \"(\\w+)\"");
  private static final Pattern FORMULA =
      Pattern.compile(
          "(?m)^((?:formula|outcome|selection|wage|home|choice) = \"[^\"|]*~[^\"|]*?)( \\||\")");
  private static final Pattern TERMS =
      Pattern.compile("(?m)^((?:outcome_covariates|sectors.market.wages) = \"[^\"]*)(\")");

  /** Those whose people have several rows, and one value of a control. */
  private static final Set<String> BY_PERSON = Set.of("schooling", "learning", "equilibrium");

  final Workspace work;
  private final String method;
  private final String head;
  private final String models;
  private final String sample;

  /**
   * What a run gave. Its estimates are by model, group and term, and there are none if it failed.
   */
  record Run(Workspace.Result result, Map<String, Estimate> estimates) {
    boolean objectsTo(String option) {
      return result.err().contains("." + option + " has no effect")
          || result.err().contains("." + option + " cannot be used")
          || result.err().contains("." + option + " is not an option");
    }
  }

  StarterVariants(Path folder, String method) throws IOException {
    this.method = method;
    work = new Workspace(folder).starter(method);
    String text =
        work.read("study.toml")
            .replaceAll("(?m)(^|\\s+)#.*$", "")
            .replaceAll("(?m)^(truth|bootstrap)\\b.*$", "");
    head = text.substring(0, text.indexOf("[model."));
    Matcher found = SAMPLE.matcher(text.substring(head.length()));
    assertTrue(found.find());
    sample = found.group(1);
    models = found.replaceFirst("sample = \"varied\"");
  }

  String withControls(String first, String second) {
    String added = "$1 + " + first + " + " + second + "$2";
    if (method.equals("summary")) {
      return models.replace("\"age\"]", "\"age\", \"" + first + "\", \"" + second + "\"]");
    }
    return method.equals("lottery")
        ? models + "\ncontrols = [\"" + first + "\", \"" + second + "\"]\n"
        : method.equals("factor")
            ? TERMS.matcher(models).replaceAll(added)
            : TERMS.matcher(FORMULA.matcher(models).replaceAll(added)).replaceAll(added);
  }

  /** The text in which the study's own columns are named. */
  String columnsAndOptions() {
    return head + models + (BY_PERSON.contains(method) ? " year" : "");
  }

  String usual() {
    return withControls("c1", "c2");
  }

  /**
   * The query reads {@code base}, which also has a weight w of 1 or 2, and a group g. Lines are
   * added to the model.
   */
  Run run(String query, String modelsText, String... lines) throws IOException {
    String study = withSample(query);
    String method = "method = \"" + this.method + "\"\n";
    String own =
        Stream.of(lines)
            .reduce(
                modelsText
                    .replace("cap = 30", "change = -2")
                    .replace(
                        "linearity_test = true",
                        Stream.of(lines).anyMatch(line -> line.contains("linear"))
                            ? ""
                            : "linearity_test = true"),
                (text, line) ->
                    text.replaceAll(
                            "(?m)^"
                                + Pattern.quote(line.substring(0, line.indexOf(" = ")))
                                + " = .*$",
                            "")
                        .replace(method, method + line + "\n"));
    Workspace.Result result = work.study(study + own).run("--allow-scripts");
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    if (result.status() == 0) {
      Table rows = work.csv("estimates.csv");
      for (int row = 0; row < rows.rows(); row++) {
        estimates.put(
            rows.text("model", row) + " " + rows.text("group", row) + " " + rows.text("term", row),
            new Estimate(
                rows.numbers("estimate")[row],
                rows.numbers("std_error")[row],
                rows.numbers("conf_low")[row],
                rows.numbers("conf_high")[row]));
      }
    }
    return new Run(result, estimates);
  }

  /** The sources and samples, of which the last is the query. */
  String withSample(String query) {
    String unit = BY_PERSON.contains(method) ? "id" : "row_number() over ()";
    return head
        + "[sample.base]\nsql = 'select *, hash("
        + unit
        + ", 1) % 1000 / 500 - 1 as c1, hash("
        + unit
        + ", 2) % 999 / 400 as c2, (1 + hash("
        + unit
        + ", 3) % 2)::integer as w, (hash("
        + unit
        + ", 4) % 60)::integer as g, row_number() over () as place from "
        + sample
        + "'\n[sample.varied]\nsql = '''"
        + query
        + "'''\n";
  }

  /** The sources and samples that the method starts with. */
  String withoutSample() {
    return head;
  }
}
