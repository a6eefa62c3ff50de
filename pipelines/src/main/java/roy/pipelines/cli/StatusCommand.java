package roy.pipelines.cli;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.pipelines.engine.Staleness;
import roy.pipelines.output.Json;
import roy.pipelines.output.OutputFolder;
import roy.pipelines.study.Study;
import roy.provenance.Catalog;
import roy.provenance.CodeFingerprint;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.contract.Step;

/** {@code roy status}. */
@Command(name = "status", description = "Says which stages are stale, and why.")
final class StatusCommand extends StudiesCommand {
  @Option(names = "--json", description = "Prints one line of JSON for each study.")
  boolean json;

  @Option(
      names = "--check",
      description =
          "Ends with status 1 unless every stage is stored and the outputs are those of the study.")
  boolean check;

  StatusCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    Catalog catalog = Store.peek(store);
    get(CodeFingerprint.class).recall(store);
    int status = ExitStatus.DONE;
    for (Study study : studies()) {
      List<Staleness.State> states =
          study.problems().hasErrors()
              ? List.of()
              : get(Staleness.class).of(study, catalog, nameInStore(study));
      Optional<String> outputs = whyOutputsAreNotCurrent(study, states, catalog);
      if (check && outputs.isPresent()) {
        status = Math.max(status, ExitStatus.FAILED);
      }
      if (refuse(study)) {
        status = ExitStatus.BAD_INPUT;
      } else if (json) {
        List<Map<String, Object>> stages =
            states.stream()
                .map(
                    s ->
                        Json.object(
                            "name",
                            s.step().name(),
                            "phase",
                            s.step().phase().label(),
                            "status",
                            word(s),
                            "reason",
                            s.reason(),
                            "key",
                            s.key()))
                .toList();
        console
            .out()
            .println(
                Json.write(
                    Json.object(
                        "study",
                        study.name(),
                        "stages",
                        stages,
                        "outputs",
                        outputs.orElse("current")),
                    false));
      } else {
        long stale = states.stream().filter(Staleness.State::stale).count();
        console
            .out()
            .println(
                study.name()
                    + ": "
                    + (stale == 0
                        ? outputs
                            .map(
                                why ->
                                    "every stage is stored, but the outputs in "
                                        + out.resolve(study.name())
                                        + " are not this study's: "
                                        + why
                                        + ". Run the study to write them.")
                            .orElse("up to date")
                        : stale + " of " + states.size() + " stages are stale"));
        aligned(
                states.stream()
                    .map(s -> List.of("", word(s), s.step().name(), s.reason()))
                    .toList())
            .forEach(console.out()::println);
      }
      study
          .missing()
          .forEach(source -> console.err().println("warning: " + source.howToGet(study.file())));
    }
    return status;
  }

  private Optional<String> whyOutputsAreNotCurrent(
      Study study, List<Staleness.State> states, Catalog catalog) throws IOException {
    Map<String, StoredResult> results = new HashMap<>();
    states.forEach(
        state ->
            catalog
                .find(state.key())
                .ifPresent(result -> results.put(state.step().name(), result)));
    StoredResult report = results.get(Step.REPORT);
    return report == null
        ? Optional.of("the study has changed")
        : new OutputFolder(out, study).whyNotCurrent(report, results);
  }

  private static String word(Staleness.State state) {
    return state.stale() ? "stale" : "cached";
  }
}
