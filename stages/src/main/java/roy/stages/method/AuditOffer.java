package roy.stages.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roy.stages.audit.FittedTruth;
import roy.stages.audit.Headline;
import roy.stages.contract.Input;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;

/**
 * What a model or a policy gives {@code roy audit}: its results, its headlines, and the fits to
 * draw from.
 */
public final class AuditOffer {
  /** The name of the fit of a model that has only one. */
  public static final String ONLY_FIT = "";

  /**
   * Draws the model's sample anew from one of its fits. Its input {@link Sample#DATA} gets every
   * column that the audited stages read, and it gives that table with other outcomes.
   *
   * @param stage the one whose table it replaces
   */
  public record Draw(
      String fit,
      String stage,
      String description,
      ReplicatedStage.Task task,
      Map<String, Input> inputs) {}

  /** The results to compute on the samples from one fit, and the stage that gives their truth. */
  public record Trial(String fit, List<Input> results, Stage truth, Map<String, Input> inputs) {}

  private final String name;
  private final Sample sample;
  private String model;

  /** Tables of estimates, of which a later one's replace an earlier one's, and tables of checks. */
  private final List<Input> results = new ArrayList<>();

  private Optional<Input> truth = Optional.empty();
  private final List<Headline> headlines = new ArrayList<>();
  private final List<Draw> draws = new ArrayList<>();
  private final List<Trial> trials = new ArrayList<>();

  AuditOffer(String name, Sample sample) {
    this.name = name;
    this.sample = sample;
    model = name;
  }

  public AuditOffer headline(String group, String term, String label) {
    headlines.add(new Headline(group, term, label));
    return this;
  }

  /** {@code description} reads on from "drawn from". */
  public AuditOffer drawFrom(
      String fit, String description, ReplicatedStage.Task task, Map<String, Input> inputs) {
    draws.add(new Draw(fit, sample.name(), description, task, inputs));
    return this;
  }

  /** The same for a model with one fit, whose stages read their rows from this table. */
  public AuditOffer drawInto(
      Input rows, String description, ReplicatedStage.Task task, Map<String, Input> inputs) {
    draws.add(new Draw(ONLY_FIT, rows.stage(), description, task, inputs));
    return this;
  }

  /**
   * Has some stages' estimates and checks computed on the samples from a fit. See {@link
   * FittedTruth#FITTED}.
   */
  public AuditOffer judge(
      String fit, List<Step> steps, Stage truthStage, Map<String, Input> inputs) {
    List<String> names = steps.stream().map(Step::name).toList();
    trials.add(
        new Trial(
            fit,
            results.stream().filter(result -> names.contains(result.stage())).toList(),
            truthStage,
            inputs));
    return this;
  }

  /** The same for all the stages planned so far, on the samples from the model's only fit. */
  public AuditOffer judgeAll(FittedTruth fitted) {
    trials.add(
        new Trial(
            ONLY_FIT,
            List.copyOf(results),
            fitted,
            Input.numbered(FittedTruth.FITTED, tables(Estimates.TABLE))));
    return this;
  }

  void add(Input result) {
    results.add(result);
  }

  void follow(AuditOffer owner) {
    model = owner.name;
  }

  void truth(Input table) {
    truth = Optional.of(table);
  }

  /** The true values, where the data is simulated. */
  public Optional<Input> truth() {
    return truth;
  }

  public String name() {
    return name;
  }

  /** Its own name, or for a policy that of its model. */
  public String model() {
    return model;
  }

  public Sample sample() {
    return sample;
  }

  public List<Input> results() {
    return List.copyOf(results);
  }

  /** The results that are tables of this name. */
  public List<Input> tables(String table) {
    return results.stream().filter(result -> result.table().equals(table)).toList();
  }

  public List<Headline> headlines() {
    return List.copyOf(headlines);
  }

  public List<Draw> draws() {
    return List.copyOf(draws);
  }

  public List<Trial> trials() {
    return List.copyOf(trials);
  }
}
