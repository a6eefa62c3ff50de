package roy.stages.schooling;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.econometrics.schooling.StartingTastes;
import roy.stages.audit.FittedTruth;
import roy.stages.checks.Searches;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.report.Sheet;

/** The stages of a dynamic model of schooling, and of the subsidies in it. */
final class SchoolingPlan implements Method.Model {
  static final List<String> ESTIMATORS =
      List.of(MaximiseLikelihood.NAME, MatchMoments.NAME, SampleQuasiPosterior.NAME);

  private final SchoolingSpec spec;

  /** The sample, and the parameters at the maximum of the likelihood. */
  private final Map<String, Input> fitted;

  private final Optional<Step> simulation;

  SchoolingPlan(SchoolingSpec spec, Options options, Planner planner, List<String> wanted) {
    this.spec = spec;
    Input data = planner.sample().data().only(spec.columns());
    int starts =
        (int)
            options.integer(
                "starts", spec.structure().types() == 1 ? 2 : StartingTastes.USUAL_COUNT, 1, 1000);
    Step likelihood =
        planner.estimate(
            MaximiseLikelihood.NAME,
            Phase.STRUCTURAL,
            new MaximiseLikelihood(spec, starts),
            Map.of(Sample.DATA, data));
    fitted = Map.of(Sample.DATA, data, Fitted.TABLE, likelihood.table(Fitted.TABLE));
    Map<String, Input> checked = new TreeMap<>(fitted);
    Stream.of(Searches.TABLE, Estimates.TABLE)
        .forEach(table -> checked.put(table, likelihood.table(table)));

    if (wanted.contains(MatchMoments.NAME) || wanted.contains(SampleQuasiPosterior.NAME)) {
      MatchMoments moments = new MatchMoments(spec, (int) options.integer("draws", 2, 1, 1000));
      Step matched = planner.estimate(MatchMoments.NAME, Phase.STRUCTURAL, moments, fitted);
      if (wanted.contains(SampleQuasiPosterior.NAME)) {
        Step chains =
            planner.estimate(
                SampleQuasiPosterior.NAME,
                Phase.STRUCTURAL,
                new SampleQuasiPosterior(
                    new SampleQuasiPosterior.Chain(
                        moments, (int) options.integer("iterations", 3000, 100, 1_000_000)),
                    (int) options.integer("chains", 2, 1, 64)),
                Map.of(
                    Sample.DATA,
                    data,
                    Fitted.TABLE,
                    matched.table(Fitted.TABLE),
                    MatchMoments.SEED,
                    matched.table(MatchMoments.SEED)));
        checked.put(Posterior.MIXING, chains.table(Posterior.MIXING));
      }
    }
    planner.check("checks", new CheckSchooling(spec), checked);
    simulation =
        planner
            .sample()
            .simulatedBy(SimulateSchooling.class)
            .filter(source -> !options.has("returns_age"));
    simulation.ifPresent(source -> planner.truth(source.table(SimulateSchooling.TRUTH)));
    offerAudit(planner.audit());
    planner.present(
        "Schooling in sequence: " + planner.name(),
        Sheet.of(SchoolingSheets.model(ESTIMATORS, spec.age())),
        Map.of());
  }

  private void offerAudit(AuditOffer audit) {
    Map<String, String> sameAs = new TreeMap<>();
    for (String estimator : ESTIMATORS) {
      String title = SchoolingSheets.HEADINGS.get(ESTIMATORS.indexOf(estimator));
      audit
          .headline(
              estimator + Fitted.RETURNS, Fitted.HEADLINE, title + ": average effect of college")
          .headline(estimator + Fitted.RETURNS, "att_college", title + ": effect on graduates");
      Stream.of("", Fitted.RETURNS)
          .forEach(suffix -> sameAs.put(estimator + suffix, MaximiseLikelihood.NAME + suffix));
    }
    audit
        .drawFrom(
            AuditOffer.ONLY_FIT, "the maximum of its likelihood", new DrawSchooling(spec), fitted)
        .judgeAll(new FittedTruth(MaximiseLikelihood.NAME + ".*", sameAs));
  }

  @Override
  public void planPolicy(Options policy, Planner planner) {
    policy.require("subsidy");
    Options amounts = policy.table("subsidy");
    Subsidy subsidy = new Subsidy(amounts.number("high_school", 0), amounts.number("college", 0));
    planner.estimate("", Phase.COUNTERFACTUAL, new EvaluateSubsidy(spec, subsidy), fitted);
    simulation.ifPresent(
        source ->
            planner.truth(
                planner
                    .add(
                        "truth",
                        Phase.COUNTERFACTUAL,
                        new TrueSubsidy((SimulateSchooling) source.stage(), subsidy),
                        Map.of(Sample.DATA, source.table(Sample.DATA)))
                    .table(Estimates.TABLE)));
    planner
        .audit()
        .headline("change", "share_college", "Change in the share with college")
        .judgeAll(FittedTruth.of(".*"));
    planner.present("Policy: " + planner.name(), Sheet.of(SchoolingSheets.policy()), Map.of());
  }
}
