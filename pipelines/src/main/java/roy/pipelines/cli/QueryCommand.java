package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import roy.data.Csv;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.TableDigest;
import roy.pipelines.engine.Staleness;
import roy.pipelines.study.Study;
import roy.provenance.Store;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;
import roy.stages.report.ExhibitStage;

/** {@code roy query}. */
@Command(
    name = "query",
    description =
        "Runs read-only SQL on a study's stored results, and prints CSV. Try: \"show tables\".")
final class QueryCommand extends StudyCommand {
  @Parameters(index = "0", paramLabel = "STUDY", description = "A study file.")
  Path file = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "SQL",
      description =
          "A query on estimates, on a sample or source by its name, or on \"STAGE.TABLE\".")
  String sql = "";

  QueryCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    Study study = plan(file, profile, assignments);
    if (refuse(study)) {
      return ExitStatus.BAD_INPUT;
    }
    try (Store open = existingStore(false)) {
      Map<String, TableDigest> views = new TreeMap<>();
      Map<String, Estimates> models = new LinkedHashMap<>();
      List<Staleness.State> states =
          get(Staleness.class).of(study, open.catalog(), nameInStore(study));
      for (Staleness.State state : states) {
        String name = state.step().name();
        open.catalog()
            .find(state.key())
            .ifPresent(
                result -> {
                  result.tables().forEach((table, digest) -> views.put(name + "." + table, digest));
                  Stream.of(Estimates.TABLE, Sample.DATA)
                      .filter(table -> views.containsKey(name + "." + table))
                      .forEach(table -> views.put(name, result.table(table)));
                  if (state.step().stage() instanceof ExhibitStage exhibits) {
                    models.put(
                        exhibits.subject().name(),
                        Estimates.from(open.read(result.table(Estimates.TABLE))));
                  }
                });
      }
      long stale = states.stream().filter(Staleness.State::stale).count();
      if (stale > 0) {
        console
            .err()
            .println(
                "warning: The results of "
                    + Numbers.count((double) stale, "stale stage")
                    + " are left out. Run the study first.");
      }
      if (study.simulated()) {
        console.err().println("The study has simulated data.");
      }
      boolean taken = views.keySet().stream().map(Table::fold).anyMatch(Estimates.TABLE::equals);
      Csv.writeData(
          open.query(
              views, taken ? Map.of() : Map.of(Estimates.TABLE, Estimates.byModel(models)), sql),
          console.out());
    }
    return ExitStatus.DONE;
  }
}
