package roy.pipelines.audit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Spelling;
import roy.pipelines.study.Study;
import roy.stages.audit.AssembleAudit;
import roy.stages.audit.Audited;
import roy.stages.audit.RealFit;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Place;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.method.AuditOffer;
import roy.stages.report.AssembleReport;

/**
 * The plan of a study's audit.
 *
 * @param study its own steps without the report, then a stage of samples for each model and fit,
 *     and last the page
 * @param repeated by the name of each stage of samples, the steps that one sample runs again
 */
public record Audit(Study study, Map<String, List<String>> repeated) {
  /** No model's stage can have a name that starts with a dot. */
  public static final String PAGE = ".audit";

  /**
   * {@code chosen} names one model, or a policy for its model, or is empty for all. A model of real
   * data is left out if it needs one of the steps that {@code failed}.
   */
  public static Audit of(Study study, String chosen, int samples, Set<String> failed) {
    List<String> names = study.audits().stream().map(AuditOffer::name).toList();
    if (!chosen.isEmpty() && !names.contains(chosen)) {
      throw new DataException(
          "%s has no model \"%s\".%s", study.file(), chosen, Spelling.hint(chosen, names));
    }
    List<Step> steps = new ArrayList<>(study.steps().subList(0, study.steps().size() - 1));
    Map<String, List<String>> repeated = new LinkedHashMap<>();
    List<Input> tallies = new ArrayList<>();
    Map<String, Input> inputs = new TreeMap<>();
    List<Audited> audited = new ArrayList<>();
    List<String> skipped = new ArrayList<>();
    for (String model :
        study.audits().stream()
            .filter(own -> chosen.isEmpty() || own.name().equals(chosen))
            .map(AuditOffer::model)
            .distinct()
            .toList()) {
      List<AuditOffer> subjects =
          study.audits().stream().filter(own -> own.model().equals(model)).toList();
      Set<String> sources = simulatedSources(study, subjects);
      List<AuditOffer.Draw> draws = subjects.get(0).draws();
      Map<String, List<AuditOffer.Draw>> byFit =
          draws.stream()
              .collect(
                  Collectors.groupingBy(
                      AuditOffer.Draw::fit, LinkedHashMap::new, Collectors.toList()));
      if (sources.isEmpty() && !Collections.disjoint(failed, behind(study, subjects))) {
        skipped.add(model + " cannot be audited: it fails on the real data.");
        continue;
      }
      Map<String, SamplePlan> plans = new LinkedHashMap<>();
      if (sources.isEmpty()) {
        byFit.forEach(
            (fit, own) ->
                plans.put(
                    model + ".audit" + (fit.isEmpty() ? "" : "." + fit),
                    SamplePlan.ofFit(study, subjects, own)));
      } else {
        plans.put(model + ".audit", SamplePlan.ofSimulation(study, subjects, sources));
      }
      if (plans.isEmpty()) {
        skipped.add(
            model
                + " cannot be audited: its method has no fitted model to draw samples from. Audit it on a simulated source, as roy init writes one.");
        continue;
      }
      plans.forEach(
          (name, plan) -> {
            steps.add(plan.step(name, samples));
            tallies.add(Input.of(name, AssembleAudit.TALLY));
            repeated.put(name, plan.repeated().stream().map(Step::name).toList());
          });
      String source =
          !sources.isEmpty()
              ? "the simulated source " + String.join(" and ", sources)
              : byFit.size() == 1 ? draws.get(0).description() : "the fit of each estimator";
      for (AuditOffer subject : subjects) {
        audited.add(new Audited(subject.name(), source, sources.isEmpty(), subject.headlines()));
        for (String table : sources.isEmpty() ? RealFit.TABLES : List.<String>of()) {
          inputs.putAll(
              Input.numbered(
                  RealFit.inputs(subject.name(), table),
                  table.equals(Stage.WARNINGS)
                      ? subject.tables(Estimates.TABLE).stream()
                          .map(own -> Input.of(own.stage(), table))
                          .toList()
                      : subject.tables(table)));
        }
      }
    }
    if (audited.isEmpty()) {
      throw new DataException(
          "%s: %s",
          study.file(),
          skipped.isEmpty() ? "It has no model to audit." : String.join("\n", skipped));
    }
    inputs.putAll(Input.numbered(AssembleAudit.TALLY, tallies));
    steps.add(
        new Step(
            PAGE,
            Phase.REPORT,
            new AssembleAudit(study.title(), samples, audited, skipped),
            inputs,
            null,
            new Place(study.file().toString(), 0)));
    return new Audit(study.with(steps), repeated);
  }

  private static Set<String> behind(Study study, List<AuditOffer> subjects) {
    return study.withAncestors(
        subjects.stream().flatMap(own -> own.results().stream()).map(Input::stage).toList());
  }

  private static Set<String> simulatedSources(Study study, List<AuditOffer> subjects) {
    Set<String> behind = behind(study, subjects);
    return study.report().sources().stream()
        .filter(source -> source.simulated() && behind.contains(source.name()))
        .map(AssembleReport.Source::name)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /**
   * The study's own steps that the samples repeat. Running them once gives the fits, and shows how
   * long they take.
   */
  public List<String> ownSteps() {
    Stream<String> shown =
        study.steps().stream()
            .filter(step -> step.name().equals(PAGE) || repeated.containsKey(step.name()))
            .flatMap(step -> step.upstream().stream())
            .filter(name -> !repeated.containsKey(name));
    return Stream.concat(repeated.values().stream().flatMap(List::stream), shown)
        .distinct()
        .toList();
  }
}
