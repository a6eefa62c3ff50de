package roy.stages.learning;

import com.google.inject.Guice;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.LearningParameters;
import roy.pipelines.cli.Wiring;
import roy.pipelines.engine.Rehearsal;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;
import roy.stages.contract.Phase;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;

/** The men of the study college-attrition, and the parameters that they are drawn from. */
public record PaperModel(LearningParameters parameters, List<Career> people) {
  public static PaperModel load() {
    Study study =
        Guice.createInjector(new Wiring(Map.of()))
            .getInstance(StudyPlanner.class)
            .plan(
                Path.of("studies", "college-attrition.toml"),
                new StudyFile.Overrides("", List.of()));
    Rehearsal cleaned = new Rehearsal(study, step -> step.phase() == Phase.CLEAN);
    FitSolved refit =
        study.steps().stream()
            .map(Step::stage)
            .filter(FitSolved.class::isInstance)
            .map(FitSolved.class::cast)
            .findFirst()
            .orElseThrow();
    Panel panel =
        refit
            .source()
            .read(
                new StageContext(
                    Map.of(Sample.DATA, cleaned.table("panel", Sample.DATA).orElseThrow()),
                    null,
                    null));
    return new PaperModel(
        ParameterRows.load(
            panel, Estimates.from(cleaned.table("men", ParameterRows.PARAMETERS).orElseThrow())),
        panel.careers());
  }
}
