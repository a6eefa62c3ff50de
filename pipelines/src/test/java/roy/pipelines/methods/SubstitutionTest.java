package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Workspace;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The CES step alone. */
class SubstitutionTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path folder) {
    work = new Workspace(folder);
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
  void theRealSeriesHaveTheSlopesOfStatsmodels() throws IOException {
    work.study(Files.readString(Workspace.ROOT.resolve("studies/college-premium.toml")));
    work.environment.put("ROY_DATA_PATH", Workspace.external("cps").toString());
    work.run().expect(0);
    Map<String, double[]> expected =
        Map.of(
            "to_1987",
            new double[] {-0.649, 0.135},
            "to_2005",
            new double[] {-0.376, 0.049},
            "kink_1949",
            new double[] {-0.544, 0.079},
            "kink_1959",
            new double[] {-0.595, 0.093});
    for (String model : expected.keySet()) {
      Estimate slope = work.estimates(model).get("ces", "slope");
      assertArrayEquals(
          expected.get(model), new double[] {slope.value(), slope.error()}, 5e-4, model);
    }
  }

  @Test
  void groupsOfOneSchoolingHaveTheRegressionsOfR() throws Exception {
    double[] expected =
        work.r(
                """
        set.seed(2); d <- expand.grid(year = 1971:2000, band = c('young', 'middle', 'old'))
        d$all <- rep(cumsum(rnorm(30, 0.03, 0.05)), 3); d$own <- d$all + rnorm(90) / 5
        d$r <- 0.02 * d$year - 0.01 * pmax(0, d$year - 1990) - 0.6 * d$all - 0.2 * (d$own - d$all) + as.integer(d$band) / 10 + rnorm(90) / 50
        write.csv(d, 'd.csv', row.names = FALSE)
        data.frame(v = c(coef(lm(r ~ all + I(own - all) + year + pmax(0, year - 1990) + band, d))[2:5], coef(lm(r ~ own + factor(year) + band, d))[2]))
        """)
            .numbers("v");
    work.study(
            """
        [data.d]
        path = "d.csv"
        [model.m]
        method = "equilibrium"
        sample = "d"
        ces = { premium = "r", supply = "own", group = "band", aggregate = "all", kinks = [1990] }
        """)
        .run()
        .expect(0);
    Estimates found = work.estimates("m");
    assertArrayEquals(
        expected,
        new double[] {
          found.value("ces", "slope"),
          found.value("ces_groups", "slope"),
          found.value("ces", "trend_r"),
          found.value("ces", "kink_1990_r"),
          found.value("ces_groups_year_effects", "slope")
        },
        1e-8);
    work.run("--set", "model.m.ces.kinks=[2005]").expect(2, "The kink in 2005 must lie between");
  }
}
