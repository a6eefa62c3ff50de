package roy.pipelines.study;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.data.Table;
import roy.data.write.DataFormat;
import roy.stages.clean.CleanSample;
import roy.stages.clean.DeclaredJoin;
import roy.stages.clean.PublishedCounts;
import roy.stages.clean.SampleExhibits;
import roy.stages.clean.ScriptOutput;
import roy.stages.contract.Input;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.report.AssembleReport;

/** What the options of a source or a sample ask of its section in the report, and of its export. */
record SampleSection(
    Options options, List<String> chosen, String by, String title, List<DataFormat> formats) {
  static SampleSection read(Options options) {
    List<String> known =
        Stream.of(DataFormat.values()).map(format -> Table.fold(format.name())).toList();
    return new SampleSection(
        options,
        options.texts("describe"),
        options.text("describe_by", ""),
        options.text("title", ""),
        options.texts("export").stream()
            .distinct()
            .filter(word -> options.isOneOf("export", word, known))
            .map(word -> DataFormat.valueOf(word.toUpperCase(Locale.ROOT)))
            .toList());
  }

  /**
   * A source has a section only if asked, if a model uses it as it is, or if the study has no
   * sample.
   */
  void plan(Planner planner, boolean anySample) {
    Sample sample = planner.sample();
    List<String> modelled = modelled(sample, planner.draft());
    boolean cleaned = sample.kind().equals("sample");
    boolean asked = !(chosen.isEmpty() && by.isEmpty() && title.isEmpty());
    if (!planner.isReported() || (!cleaned && !asked && modelled.isEmpty() && anySample)) {
      return;
    }
    planner.uses(options, "describe", chosen);
    planner.uses(options, "describe_by", options.text("describe_by").stream().toList());
    List<String> columns = chosen.isEmpty() ? modelled : chosen;
    List<String> read =
        Stream.concat(columns.stream(), Stream.of(by))
            .filter(column -> !columns.isEmpty() && !column.isEmpty())
            .toList();
    Map<String, Input> inputs = new TreeMap<>(Map.of(Sample.DATA, sample.data().only(read)));
    if (cleaned && !options.has("method")) {
      inputs.put(CleanSample.SELECTION, Input.of(sample.name(), CleanSample.SELECTION));
      inputs.put(CleanSample.FILLED, Input.of(sample.name(), CleanSample.FILLED));
      if (options.items("joins").stream().anyMatch(joins -> !joins.children().isEmpty())) {
        inputs.put(DeclaredJoin.TABLE, Input.of(sample.name(), DeclaredJoin.TABLE));
      }
    }
    if (cleaned && options.has("method")) {
      inputs.putAll(ScriptOutput.inputs(sample.name()));
    }
    PublishedCounts published =
        inputs.containsKey(CleanSample.SELECTION)
            ? PublishedCounts.read(options)
            : PublishedCounts.NONE;
    planner.present(
        (cleaned ? "Sample: " : "Data: ") + sample.name(),
        subject -> new SampleExhibits(subject, columns, by, published),
        inputs,
        AssembleReport.Section.Kind.SAMPLE);
  }

  /** The columns that options name, in the order of their first use, but for identifiers. */
  private static List<String> modelled(Sample sample, PlanDraft draft) {
    Set<String> identifiers = new HashSet<>(Set.of("id"));
    Map<String, String> columns = new LinkedHashMap<>();
    for (PlanDraft.ColumnUse use : draft.columnUses()) {
      if (use.sample().origin().equals(sample.name()) && !use.owner().equals(sample.name())) {
        columns.putIfAbsent(Table.fold(use.column()), use.column());
        if (use.option().endsWith(".id") || use.option().endsWith(".cluster")) {
          identifiers.add(Table.fold(use.column()));
        }
      }
    }
    if (!identifiers.containsAll(columns.keySet())) {
      columns.keySet().removeAll(identifiers);
    }
    return List.copyOf(columns.values());
  }
}
