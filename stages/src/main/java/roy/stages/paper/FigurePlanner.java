package roy.stages.paper;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.report.AssembleReport;

/** Reads a {@code [figure]}. */
public final class FigurePlanner {
  /** The first three show models, and the others a sample. */
  public enum Kind {
    COEFFICIENTS,
    EVENT_STUDY,
    SPECIFICATION_CURVE,
    BINNED_SCATTER,
    LINE,
    DENSITY
  }

  private FigurePlanner() {}

  /** {@code ofSample} gives a planner for the rows that the options select. */
  public static void plan(String name, Options options, Models models, Supplier<Planner> ofSample) {
    Kind kind =
        options.choice(
            "kind",
            options.has("sample")
                ? (options.has("y") ? Kind.BINNED_SCATTER : Kind.DENSITY)
                : Kind.COEFFICIENTS);
    Heading heading = Heading.read(name, options);
    String across = options.text("x_label", "");
    String up = options.text("y_label", "");
    if (kind.compareTo(Kind.BINNED_SCATTER) < 0) {
      String key = options.has("model") ? "model" : "models";
      options.require(key);
      List<ModelFacts> named =
          options.texts(key).stream()
              .flatMap(model -> models.named(options, key, model).stream())
              .toList();
      List<String> terms = options.texts("terms");
      List<String> labels = options.texts("labels");
      if (!labels.isEmpty() && !named.isEmpty() && labels.size() != named.size()) {
        options.error("labels", "must have one for each model: " + named.size() + " in all.");
      }
      String group = options.text("group", "");
      if (!named.isEmpty()) {
        models.present(
            named,
            heading.title(),
            subject ->
                new ModelFigure(subject, heading, kind, named, labels, group, terms, across, up));
      }
      return;
    }
    Planner planner = ofSample.get();
    Optional<Term> x = planner.term("x");
    Optional<Term> y = kind == Kind.DENSITY ? x : planner.term("y");
    Formula controls = kind == Kind.BINNED_SCATTER ? planner.controls() : Formula.parseTerms("1");
    if (options.has("bins") && options.has("bin_width")) {
      options.error("bins", "cannot stand beside bin_width. Keep one of them.");
    }
    PlotSample plot =
        new PlotSample(
            kind,
            x.map(Term::name).orElse(""),
            y.map(Term::name).orElse(""),
            planner.column("by"),
            controls,
            planner.survey(),
            (int) options.integer("bins", 0, 2, 500),
            options.positive("bin_width", Double.NaN),
            options.number("cutoff", Double.NaN),
            kind == Kind.BINNED_SCATTER ? (int) options.integer("degree", 1, 0, 4) : 0,
            kind == Kind.DENSITY ? options.positive("bandwidth", Double.NaN) : Double.NaN);
    boolean intervals = kind != Kind.DENSITY && options.flag("intervals", kind == Kind.LINE);
    if (x.isPresent() && y.isPresent()) {
      Step points =
          planner.add(
              "points",
              Phase.FIRST_STAGE,
              plot,
              Map.of(
                  Sample.DATA,
                  planner
                      .sample()
                      .data()
                      .only(
                          Stream.concat(plot.columns().stream(), plot.survey().columns().stream())
                              .toList())));
      planner.present(
          heading.title(),
          subject -> new SampleFigure(subject, heading, plot, intervals, across, up),
          Map.of(PlotSample.POINTS, points.table(PlotSample.POINTS)),
          AssembleReport.Section.Kind.OWN);
    }
  }
}
