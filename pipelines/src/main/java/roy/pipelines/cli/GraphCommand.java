package roy.pipelines.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.pipelines.study.Study;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;

/** {@code roy graph}. */
@Command(name = "graph", description = "Prints the stage graph.")
final class GraphCommand extends StudiesCommand {
  /** The languages of graphs. */
  enum Format {
    MERMAID,
    DOT
  }

  @Option(names = "--format", paramLabel = "FORMAT", description = "mermaid (default) or dot.")
  Format format = Format.MERMAID;

  GraphCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    for (Study study : studies()) {
      if (refuse(study)) {
        return ExitStatus.BAD_INPUT;
      }
      print(study.steps());
    }
    return ExitStatus.DONE;
  }

  private void print(List<Step> steps) {
    boolean dot = format == Format.DOT;
    PrintWriter out = console.out();
    List<String> names = steps.stream().map(Step::name).toList();
    out.println(dot ? "digraph study {\n  rankdir=LR;\n  node [shape=box];" : "flowchart LR");
    for (Phase phase : steps.stream().map(Step::phase).distinct().toList()) {
      out.println(
          dot
              ? "  subgraph cluster_" + phase + " {\n    label=\"" + phase.label() + "\";"
              : "  subgraph " + phase + " [\"" + phase.label() + "\"]");
      for (Step step : steps.stream().filter(candidate -> candidate.phase() == phase).toList()) {
        out.println(
            "    s"
                + names.indexOf(step.name())
                + (dot ? " [label=\"" : "[\"")
                + step.name()
                + (dot ? "\"];" : "\"]"));
      }
      out.println(dot ? "  }" : "  end");
    }
    for (Step step : steps) {
      // The report reads every stage's warnings, and those edges would hide the rest.
      step.inputs().values().stream()
          .filter(input -> !input.table().equals(Stage.WARNINGS))
          .map(input -> names.indexOf(input.stage()))
          .distinct()
          .sorted()
          .forEach(
              from ->
                  out.println(
                      "  s"
                          + from
                          + (dot ? " -> s" : " --> s")
                          + names.indexOf(step.name())
                          + (dot ? ";" : "")));
    }
    if (dot) {
      out.println("}");
    }
  }
}
