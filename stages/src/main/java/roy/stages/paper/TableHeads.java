package roy.stages.paper;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import roy.reports.TableExhibit;
import roy.stages.report.Presentation;

/**
 * The heads of a table's columns: those that the study gives, or else what its columns differ in.
 */
record TableHeads(List<String> columns, List<TableExhibit.Span> spans) {
  static TableHeads of(TableLayout layout, Presentation page) {
    List<TableLayout.Source> sources = layout.panels().get(0).columns();
    List<ModelFacts> firsts =
        sources.stream().flatMap(source -> source.models().stream().limit(1)).toList();
    List<ModelFacts.Dimension> varying = ModelFacts.varying(firsts);
    List<ModelFacts.Dimension> named =
        varying.stream()
            .filter(
                dimension ->
                    dimension != layout.down() && dimension != ModelFacts.Dimension.SPECIFICATION)
            .toList();
    boolean cells = firsts.stream().anyMatch(ModelFacts::isCell);
    boolean blocks = firsts.stream().map(ModelFacts::block).distinct().count() > 1;
    List<List<String>> words =
        sources.stream()
            .map(
                source -> {
                  if (source.models().isEmpty()) {
                    return List.of("");
                  }
                  ModelFacts model = source.models().get(0);
                  if (!source.group().isEmpty()) {
                    return List.of(Presentation.capitalised(Presentation.words(source.group())));
                  }
                  return !cells || named.isEmpty()
                      ? List.of(cells && !blocks ? "" : model.block())
                      : named.stream()
                          .map(dimension -> model.label(dimension, page))
                          .map(label -> label.isEmpty() ? model.block() : label)
                          .toList();
                })
            .toList();
    List<String> last = words.stream().map(own -> own.get(own.size() - 1)).toList();
    List<String> upper = words.stream().map(own -> own.size() > 1 ? own.get(0) : "").toList();
    // A head that several specifications share goes above them all.
    boolean lifted = cells && named.size() < 2 && runs(last).size() < last.size();
    // Given spans stand for that head, and for one that other panels do not share.
    lifted |= layout.panels().size() > 1 && !layout.spans().isEmpty();
    return new TableHeads(
        !layout.heads().isEmpty()
            ? layout.heads()
            : lifted ? Collections.nCopies(last.size(), "") : last,
        !layout.spans().isEmpty() ? layout.spans() : runs(lifted ? last : upper));
  }

  private static List<TableExhibit.Span> runs(List<String> labels) {
    List<TableExhibit.Span> spans = new ArrayList<>();
    for (int from = 0, to = 1; from < labels.size(); to++) {
      if (to == labels.size() || !labels.get(to).equals(labels.get(from))) {
        spans.add(new TableExhibit.Span(labels.get(from), to - from));
        from = to;
      }
    }
    return spans;
  }
}
