package roy.stages.factor;

import com.google.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import roy.econometrics.factor.GibbsSampler;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Reads a factor model, and hands it to {@link FactorPlan}. */
final class FactorMethod implements Method {
  @Inject
  FactorMethod() {}

  @Override
  public String name() {
    return "factor";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    planner
        .aggregates()
        .implied(
            "(gains|deciles|forecast_variances|rival|switching|sweep|factor_means)\\..*|level_shares|takers_by_decile");
    SpecReader reader = new SpecReader(options, planner);
    SurveyDesign survey = planner.survey();
    Optional<FactorSpec> spec = reader.read(survey.weights());
    Valuation valuation = Valuation.read(options, reader.outcomes);
    if (!survey.cluster().isEmpty()) {
      options.error("cluster", "cannot be used: the posterior takes people to be independent.");
    }
    List<Comparison> pairs =
        spec.flatMap(FactorSpec::schooling)
            .map(own -> Comparison.read(options, own.levels()))
            .orElse(List.of());
    if (spec.isEmpty()) {
      options.has("pairs");
    }
    int draws = (int) options.integer("counterfactual_draws", 400, 40, 100_000);
    Optional<Term> moneyCost =
        options.has("money_cost")
            ? options.parsed("money_cost", Formula::parseTerm)
            : Optional.empty();
    moneyCost.ifPresent(term -> planner.uses(options, "money_cost", term.columns()));
    int chains = (int) options.integer("chains", 4, 1, 64);
    GibbsSampler.Schedule schedule =
        new GibbsSampler.Schedule(
            (int) options.integer("burn_in", 2000, 0, 10_000_000),
            (int) options.integer("iterations", 10_000, 1, 10_000_000),
            (int) options.integer("thin", 10, 1, 100_000));
    if (schedule.kept() < 20 || (long) schedule.kept() * chains > 200_000) {
      options.error(
          options.has("thin") ? "thin" : "iterations",
          "must leave at least 20 draws in each chain, and at most 200,000 in all.");
    }
    boolean compare = options.flag("compare", true);
    Optional<Step> earnings =
        options.has("earnings") ? earnings(options, planner, spec, valuation) : Optional.empty();
    boolean assumed =
        !valuation.ages().isEmpty()
            && Stream.of("earnings", "shocks", "persistence").noneMatch(options::has);
    return spec.<Model>map(
            s ->
                new FactorPlan(
                        new Counterfactual(
                            s, valuation, pairs, moneyCost.map(Term::name).orElse(""), draws),
                        schedule,
                        chains,
                        earnings)
                    .plan(planner, compare, assumed))
        .orElse(Model.BROKEN);
  }

  /** Adds the stage of Appendix B. */
  private static Optional<Step> earnings(
      Options options, Planner planner, Optional<FactorSpec> spec, Valuation valuation) {
    Options table = options.table("earnings");
    Optional<Sample> sample = planner.otherSample(table, "sample");
    Optional<EarningsPanel> panel = EarningsPanel.read(table);
    Optional<Schooling> schooling = spec.flatMap(FactorSpec::schooling);
    if (valuation.ages().isEmpty()) {
      options.error("earnings", "needs an outcome with ages.");
      return Optional.empty();
    }
    if (sample.isEmpty() || panel.isEmpty() || schooling.isEmpty()) {
      return Optional.empty();
    }
    List<String> columns = panel.get().columns(schooling.get());
    planner.uses(sample.get(), table, "", columns);
    planner.uses(table, "id", List.of(panel.get().id()));
    List<String> own =
        Stream.concat(
                Stream.of(panel.get().id()), schooling.get().formula().outcome().columns().stream())
            .toList();
    Step step =
        planner.estimate(
            "earnings",
            Phase.FIRST_STAGE,
            new ImputeEarnings(panel.get(), schooling.get(), valuation),
            Map.of(
                Sample.DATA,
                planner.sample().data().only(own),
                ImputeEarnings.PANEL,
                sample.get().data().only(columns)));
    return Optional.of(step);
  }

  @Override
  public Optional<Stage> simulator(Options options) {
    return Optional.of(new SimulationReader(options).read());
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 2000
        choice = "college"
        covariates.tuition = { mean = 2, sd = 0.8, min = 0 }
        covariates.boom = { mean = 0, sd = 1 }
        factors.ability = { weights = [0.7, 0.3], means = [-0.4, 0.9], variances = [0.3, 0.4] }
        factors.drive = { variance = 0.3 }
        measurements.maths = { loadings = { ability = 1 }, sigma = 0.5 }
        measurements.reading = { loadings = { ability = 0.8 }, sigma = 0.6 }
        measurements.science = { loadings = { ability = 0.9 }, sigma = 0.6, missing = 0.1 }
        outcomes.early.equations = [
          { coefficients = { "(Intercept)" = 3 }, loadings = { ability = 0.2, drive = 1 }, sigma = 0.3 },
          { coefficients = { "(Intercept)" = 2.9, boom = 0.2 }, loadings = { ability = 0.3, drive = 1.1 }, sigma = 0.3 },
        ]
        outcomes.late.equations = [
          { coefficients = { "(Intercept)" = 5 }, loadings = { ability = 0.3, drive = 1.3 }, sigma = 0.4 },
          { coefficients = { "(Intercept)" = 5.4, boom = 0.3 }, loadings = { ability = 0.5, drive = 1.7 }, sigma = 0.4 },
        ]
        cost = { coefficients = { "(Intercept)" = -0.5, tuition = 0.5 }, loadings = { ability = -0.8, drive = -0.9 }, sigma = 1 }
        """,
        """
        [model.returns]
        method = "factor"
        sample = "analysis"
        factors.ability = { components = 2 }         # a mixture of this many normals
        factors.drive = { components = 1, known = true }
        # Without loadings of their own, measurements have the first factor and outcomes have all.
        measurements = ["maths", "reading", "science"]
        outcomes.early = { loadings = [{ ability = "free", drive = 1 }, { ability = "free", drive = "free" }] }
        outcomes.late = {}
        outcome_covariates = "boom"                  # what the cost lacks gives it a scale
        choice = "college ~ tuition"                 # the covariates of the cost
        # iterations = 10000                         # in each of 4 chains, after the burn-in
        # compare = false                            # skips the rival models

        [policy.subsidy]
        model = "returns"
        set = { tuition = "greatest(0, tuition - $size)" }
        size = 1
        sweep = [0.25, 0.5, 1, 2]
        """);
  }
}
