package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimates;

class EquilibriumTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private void starter() {
    work.starter("equilibrium");
  }

  @Test
  void withExactCellsTheElasticityOfSubstitutionIsFoundAgain() throws IOException {
    starter();
    work.run("--set", "data.survey.cell_size=1e8", "--set", "model.market.cohort_bandwidth=0")
        .expect(0, "in general equilibrium, against");
    Estimates found = work.estimates("market");
    assertEquals(1.4, found.value("technology", "substitution"), 0.04);
    assertEquals(0.025, found.value("technology", "delta1"), 0.001);
    assertEquals(0.05, found.value("profile_high_school", "wage_experience"), 0.001);
    assertTrue(found.value("solver", "residual") < 1e-10);
    assertEquals(
        Set.of("subsidy.partial", "subsidy.general", "subsidy.exhibits", "report"),
        work.ran(
            "--set",
            "data.survey.cell_size=1e8",
            "--set",
            "model.market.cohort_bandwidth=0",
            "--set",
            "policy.subsidy.subsidy=500"));
  }

  @Test
  void theCesStepOfThreeSkillsIsTheStackedRegressionOfR() throws Exception {
    Workspace.rPackage("AER");
    double[] expected =
        work.r(
                """
        set.seed(1); n <- 40; t <- 1:n; z <- matrix(exp(rnorm(3 * n)), n); e <- matrix(rnorm(3 * n), n) / 5
        h <- z * exp(e); w <- h^-0.6 * exp(e + outer(t, c(0, 0.01, 0.03)))
        write.csv(data.frame(year = t, w = w, h = h, z = z), 'd.csv', row.names = FALSE)
        s <- data.frame(k = factor(rep(2:3, each = n)), t = t, p = c(log(w[, 2:3] / w[, 1])), q = c(log(h[, 2:3] / h[, 1])), i = c(log(z[, 2:3] / z[, 1])))
        data.frame(v = c(coef(lm(p ~ q + k * t, s))['q'], coef(AER::ivreg(p ~ q + k * t | i + k * t, data = s))['q']))
        """)
            .numbers("v");
    work.study(
            """
        [data.d]
        path = "d.csv"
        [model.ols]
        method = "equilibrium"
        sample = "d"
        ces = { prices = ["w.1", "w.2", "w.3"], supplies = ["h.1", "h.2", "h.3"] }
        [model.iv]
        method = "equilibrium"
        sample = "d"
        ces = { prices = ["w.1", "w.2", "w.3"], supplies = ["h.1", "h.2", "h.3"], instruments = ["z.1", "z.2", "z.3"] }
        """)
        .run()
        .expect(0);
    assertArrayEquals(
        expected,
        new double[] {
          work.estimates("ols").value("ces", "slope"), work.estimates("iv").value("ces", "slope")
        },
        1e-10);
  }

  @Test
  void impossibleCellsAreNamed() {
    starter();
    work.run(
            "--set",
            "sample.cells.sql=\"select * replace (working * 100 as working) from analysis where kind = 'cell'\"",
            "--stage",
            "market.cohorts")
        .expect(2, "The cell of high_school in 1972 at age 18 needs a share from 0 to 1");
  }
}
