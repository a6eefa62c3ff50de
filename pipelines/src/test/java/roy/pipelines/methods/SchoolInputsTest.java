package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The estimators of section 5 of Meghir and Rivkin (2010), against R and simulated truth. */
class SchoolInputsTest {
  private static final Path EGSINGLE = Workspace.ROOT.resolve("data/raw/egsingle.csv");
  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  @Test
  void theSimulatedDesignsRecoverTheirTruthAndWideBandsDoNot() throws IOException {
    work.study(Files.readString(Workspace.ROOT.resolve("studies/school-designs.toml")))
        .run("--set", "model.quality.bootstrap=20")
        .expect(0);
    work.assertRecovered(10, group -> true);
    assertTrue(work.estimates("within_a_mile").get("coefficients", "school_score").low() > 0.05);
  }

  @Test
  void threeLevelsWithSlopesAgreeWithLme4() throws IOException, InterruptedException {
    Workspace.rPackage("lme4");
    work.study(
            "[data.d]\npath = '"
                + EGSINGLE
                + "'\n"
                + """
        [model.reml]
        method = 'multilevel'
        sample = 'd'
        formula = 'math ~ year + black'
        groups = ['childid', 'schoolid']
        slopes = { childid = 'year', schoolid = 'year' }
        [model.ml]
        extends = 'reml'
        estimator = 'ml'
        """)
        .run()
        .expect(0);
    Table expected =
        work.r(
            "d <- read.csv('"
                + EGSINGLE
                + "')\n"
                + """
        fit <- function(reml) {
          f <- math ~ year + black + (year | childid) + (year | schoolid)
          # lme4 searches without derivatives and stops early, so Newton's steps finish its work.
          theta <- lme4::getME(lme4::lmer(f, d, REML = reml), 'theta')
          deviance <- lme4::lmer(f, d, REML = reml, devFunOnly = TRUE)
          for (k in 1:2) theta <- theta - solve(optimHess(theta, deviance), apply(diag(1e-4, 6), 1, function(h) (deviance(theta + h) - deviance(theta - h)) / 2e-4))
          m <- lme4::lmer(f, d, REML = reml, start = list(theta = theta), control = lme4::lmerControl(optimizer = NULL))
          c(lme4::fixef(m), sqrt(diag(as.matrix(vcov(m)))), as.data.frame(lme4::VarCorr(m))$vcov, logLik(m))
        }
        data.frame(reml = fit(TRUE), ml = fit(FALSE))""");
    for (String model : List.of("reml", "ml")) {
      Estimates ours = work.estimates(model);
      double[] found =
          Vectors.concat(
              ours.values("coefficients"),
              ours.terms("coefficients").stream()
                  .mapToDouble(term -> ours.get("coefficients", term).error())
                  .toArray(),
              ours.values("variances"),
              new double[] {ours.value("fit", "loglik")});
      assertEquals(expected.rows(), found.length);
      for (int j = 0; j < found.length; j++) {
        assertEquals(expected.numbers(model)[j], found[j], 1e-5 * Math.abs(found[j]), model + j);
      }
    }
  }

  @Test
  void anAbsorbedRegressorIsNamedAndTheEffectsComeBack() throws IOException {
    work.study(
            """
        [data.d]
        simulate = 'covariates'
        rows = 6000
        covariates = { x = {}, u = {} }
        [sample.s]
        sql = '''
        select x, id % 1500 as pupil, (hash(id) % 40)::integer as teacher, id // 1500 as year, sqrt(pupil) + year / 7 - teacher as fixed,
          2 * x + sqrt(pupil) + teacher / 10 + year * year + u / 1e6 as y from d'''
        [model.m]
        method = 'regression'
        sample = 's'
        formula = 'y ~ x + fixed | pupil + teacher + year'
        effects = true
        """)
        .run()
        .expect(0, "Dropped as collinear with the fixed effects or other terms: fixed.");
    Estimates ours = work.estimates("m");
    assertEquals(List.of("x"), ours.terms("coefficients"));
    assertEquals(2, ours.value("coefficients", "x"), 1e-6);
    assertEquals(
        3.9, ours.value("effects.teacher", "39") - ours.value("effects.teacher", "0"), 1e-5);
    assertEquals(30, ours.value("effects.pupil", "900") - ours.value("effects.pupil", "0"), 1e-5);
    assertEquals(8, ours.value("effects.year", "3") - ours.value("effects.year", "1"), 1e-5);
  }

  @Test
  void theWildBootstrapAgreesWithRefittingEverySample() throws IOException, InterruptedException {
    work.study(
            "[data.d]\npath = '"
                + EGSINGLE
                + "'\n"
                + """
        [sample.s]
        sql = 'select * from d where schoolid < 3000 and year = 0.5'
        [model.m]
        method = 'regression'
        sample = 's'
        formula = 'math ~ hispanic + lowinc'
        cluster = ['schoolid']
        wild_bootstrap = ['hispanic']
        """)
        .run()
        .expect(0);
    double expected =
        work.r(
                "d <- subset(read.csv('"
                    + EGSINGLE
                    + "'), schoolid < 3000 & year == 0.5)\n"
                    + """
        x <- cbind(1, d$hispanic, d$lowinc); row <- solve(crossprod(x), t(x))[2, ]; g <- factor(d$schoolid)
        t <- function(y) sum(row * y) / sqrt(sum(rowsum(row * lm.fit(x, y)$residuals, g)^2))
        null <- lm(math ~ lowinc, d); set.seed(1)
        draws <- replicate(5000, t(fitted(null) + resid(null) * sample(c(-1, 1), nlevels(g), TRUE)[g]))
        data.frame(p = mean(abs(draws) >= abs(t(d$math))))""")
            .numbers("p")[0];
    assertTrue(expected > 0.01);
    assertEquals(
        expected,
        work.estimates("m").value("wild_bootstrap_p", "hispanic"),
        4 * Math.sqrt(expected * (1 - expected) * (1.0 / 5000 + 1.0 / 9999)));
  }

  @Test
  void theDensityTestFindsPupilsPushedOverTheCutOff() throws IOException {
    work.roy("init", "discontinuity", work.folder.resolve("study.toml").toString()).expect(0);
    work.replace(
        "study.toml", "from analysis'''", "from analysis where exam >= 55 or id % 2 = 0'''");
    work.run().expect(0);
    Estimate jump = work.estimates("school").get("density", "log_jump");
    assertEquals(StrictMath.log(2), jump.value(), 4 * jump.error());
    assertTrue(jump.low() > 0);
  }

  @Test
  void lazearsModelIsRecoveredWhereLearningIsStronglyCurved() throws IOException {
    // Grades split evenly under a cap of 40, and a class of n learns 50 × 0.92ⁿ.
    double[] sizes = Vectors.generate(150, k -> (k + 11.0) / (Math.floorDiv(k + 10, 40) + 1));
    double effect =
        Vectors.sum(
                Vectors.map(
                    sizes, n -> 50 * (StrictMath.pow(0.92, n - 3) - StrictMath.pow(0.92, n))))
            / sizes.length;
    work.study(
"""
[data.d]
simulate = "covariates"
rows = 6000
covariates = { u = {} }
[sample.s]
sql = "select id % 150 + 11 as grade, grade / ((grade - 1) // 40 + 1) as size, 50 * pow(0.92, size) + 0.3 * u as score from d"
[model.m]
method = "class_size"
sample = "s"
formula = "score ~ grade | size ~ rule"
enrolment = "grade"
[policy.p]
model = "m"
change = -3
"""
            + "learning = "
            + 50 * StrictMath.pow(0.92, Vectors.sum(sizes) / sizes.length));
    assertFalse(work.run().expect(0).out().contains("Do not rely"));
    Estimates found = work.estimates("p");
    assertEquals(0.92, found.value("disruption.all", "orderly"), 0.001);
    assertEquals(effect, found.value("disruption.all", "effect"), 0.02 * effect);
  }
}
