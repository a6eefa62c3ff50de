package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.selection.WageModel;
import roy.econometrics.selection.WageParameters;
import roy.stages.checks.Searches;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;

/** Step 2 on the panel (Tables 1 and 2). Each sex and schooling is a task. */
record FitWages(WageSpec spec) implements ReplicatedStage {
  /** Begins the groups of the model without heterogeneity. */
  static final String PLAIN = "plain_";

  static final String HOME = "home_";
  static final String WAGE = "wage_";
  static final String ABILITY = "ability.";
  static final String B = "b_u";
  static final String ALPHA = "alpha";
  static final String SIGMA = "sigma_u";
  static final String FIT = "fit";
  static final String SEARCH = "search_";
  private static final String WARNING = "warning";

  record Group(WageSpec spec) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      ModelSample all = spec.sample(context, warning -> {});
      return number -> {
        Estimates rows = new Estimates();
        if (spec.split().exists(number - 1)) {
          String name = spec.split().name((number - 1) / 2, (number - 1) % 2);
          rows.putAll(
              spec.split()
                  .naming(
                      name,
                      () ->
                          fit(
                              spec.group(all, number - 1),
                              name,
                              warning ->
                                  rows.put(
                                      WARNING,
                                      (name.equals("all") ? "" : "For " + name + ": ") + warning,
                                      0))));
        }
        return rows.toTable();
      };
    }

    private Estimates fit(ModelSample sample, String name, Consumer<String> warnings) {
      Estimates rows = new Estimates();
      WageGroup group = new WageGroup(spec, sample, name, warnings);
      WageModel model = group.model(sample.weights());
      List<Groups> clusters =
          sample.clusters(warnings).stream().map(groups -> groups.take(group.firsts)).toList();
      boolean weighted = !spec.survey().weights().isEmpty();
      boolean panel = group.firsts.length < sample.rows().length;
      // Without heterogeneity a person's years are not independent, so the errors are the sandwich.
      WageModel.Fit plain =
          model.withoutHeterogeneity(
              group.ofHome.names(), new Sampling(weighted || panel, clusters), warnings);
      rows.put(FIT + "_" + name, "n", sample.rows().length)
          .put(FIT + "_" + name, "people", group.firsts.length)
          .put(FIT + "_" + name, PLAIN + "loglik", plain.logLikelihood());
      put(rows, plain, PLAIN, group);
      WageModel.Fit last = plain;
      if (spec.massPoints() > 1) {
        if (!panel) {
          throw new DataException(
              "Mass points need several years of each person. Set id, or mass_points = 1.");
        }
        WageModel.Searched searched =
            model.withMassPoints(
                plain.parameters(), spec.massPoints(), new Sampling(weighted, clusters));
        last = searched.fit();
        rows.putAll(Searches.rows(SEARCH + name, searched.search()));
        if (searched.search().beaten()) {
          warnings.accept(
              "The likelihood is clearly higher with another mass point, which cannot be estimated: it lies beyond all wages, as for people who never work, or on another point. It is left out.");
        }
        put(rows, last, "", group);
      }
      return rows.put(FIT + "_" + name, "loglik", last.logLikelihood())
          .put(FIT + "_" + name, "mass_points", last.parameters().abilities().points().length);
    }

    private static void put(Estimates rows, WageModel.Fit fit, String prefix, WageGroup group) {
      Function<WageParameters, Estimates> named = raw -> group.rows(raw, prefix);
      rows.putAll(
          named.apply(fit.parameters()).withErrors(fit.errors(p -> named.apply(p).values())));
    }
  }

  @Override
  public int replicates() {
    return Split.GROUPS;
  }

  @Override
  public Task task() {
    return new Group(spec);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public boolean isRandom() {
    return false;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    ModelSample sample = spec.sample(context, context::warn);
    if (spec.home().excludesNothingFrom(spec.wage())) {
      context.warn(
          "No exclusion restriction: every column that moves staying home is in the wage equation too, so selection is identified by functional form alone.");
    }
    Estimates found = Estimates.from(context.input(REPLICATES));
    Estimates rows =
        new Estimates()
            .put(FIT, "n", sample.rows().length)
            .put(
                FIT,
                "loglik",
                Vectors.sum(
                    spec.split().names().stream()
                        .mapToDouble(name -> found.value(FIT + "_" + name, "loglik"))
                        .toArray()));
    Estimates searches = new Estimates();
    found.forEach(
        (group, term, estimate) -> {
          if (group.equals(WARNING)) {
            context.warn(term);
          } else {
            (group.startsWith(SEARCH) ? searches : rows).put(group, term, estimate);
          }
        });
    return Map.of(Estimates.TABLE, rows.toTable(), Searches.TABLE, searches.toTable());
  }
}
