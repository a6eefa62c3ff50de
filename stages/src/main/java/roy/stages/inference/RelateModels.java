package roy.stages.inference;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import roy.data.DataException;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The covariances that a test across models needs. It writes an estimate as TERM[MODEL]. */
public record RelateModels(Family family, Hypothesis hypothesis) implements Stage {
  private static final Pattern REFERENCE = Pattern.compile("([^\\[\\]]+)\\[([^\\[\\]]+)]");

  /** Those that some equations name. */
  public static List<String> modelsIn(List<String> equations) {
    return equations.stream()
        .flatMap(equation -> REFERENCE.matcher(equation).results())
        .map(found -> found.group(2).strip())
        .distinct()
        .toList();
  }

  @Override
  public boolean isRandom() {
    return true;
  }

  private Hypothesis.Resolved<Family.Member> resolve(StageContext context) {
    Map<String, Estimates> models =
        family.names().stream()
            .collect(Collectors.toMap(name -> name, name -> family.estimates(context, name)));
    Hypothesis.Resolved<Family.Member> resolved =
        hypothesis.resolve(
            text -> {
              Matcher reference = REFERENCE.matcher(text);
              return reference.matches()
                  ? models
                      .getOrDefault(reference.group(2).strip(), new Estimates())
                      .find(reference.group(1))
                      .map(key -> new Family.Member(reference.group(2).strip(), key))
                  : Optional.empty();
            });
    if (!resolved.unknown().isEmpty() && !context.has(ExhibitStage.RESTRICTED)) {
      Matcher reference = REFERENCE.matcher(resolved.unknown().get(0));
      throw new DataException(
          "The test names %s, which is not estimated.%s",
          resolved.unknown().get(0),
          reference.matches()
              ? models.getOrDefault(reference.group(2), new Estimates()).hint(reference.group(1))
              : " Write each estimate as TERM[MODEL].");
    }
    return resolved;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    List<Family.Member> members = resolve(context).estimates();
    Covariances covariances = new Covariances();
    covariances.add(
        members.stream().map(Family.Member::joint).toList(), family.covariance(context, members));
    return Map.of(Covariances.TABLE, covariances.toTable());
  }

  /** The test itself, from the models' own standard errors and these correlations. */
  public record Section(Subject subject, RelateModels test) implements ExhibitStage {
    @Override
    public void present(StageContext context, Presentation page) {
      Hypothesis.Resolved<Family.Member> resolved = test.resolve(context);
      if (resolved.unknown().isEmpty()) {
        resolved.test(
            test.hypothesis().name(),
            resolved.estimates().stream()
                .map(member -> test.family().estimates(context, member.model()).get(member.key()))
                .toList(),
            Covariances.correlations(
                context.input(Covariances.TABLE),
                resolved.estimates().stream().map(Family.Member::joint).toList()),
            page.estimates());
        TestRows.present(List.of(test.hypothesis()), page);
      }
    }
  }
}
