package roy.pipelines.methods;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Table;
import roy.pipelines.Workspace;

/** Formulas, estimators, tests and designs for applied papers agree with R on the same rows. */
class AppliedMethodsTest {
  private static final String IN_R =
      """
      d <- read.csv('d.csv'); out <- NULL
      put <- function(key, estimate, error = NA, p = NA) out <<- rbind(out, data.frame(key, estimate, error, p))
      co <- function(key, fit, V, term = 'x') put(key, coef(fit)[[term]], sqrt(V[term, term]))
      """;

  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) throws IOException {
    work = Pupils.in(folder);
  }

  /** R's code puts rows under keys such as "model group term". */
  private void agrees(String library, String study, String code) throws Exception {
    Workspace.rPackage(library);
    work.study(Pupils.SOURCE + study).run().expect(0);
    Table expected = work.r("library(" + library + ")\n" + IN_R + code + "\nout");
    Table ours = work.csv("estimates.csv");
    List<String> keys =
        IntStream.range(0, ours.rows())
            .mapToObj(
                row ->
                    ours.text("model", row)
                        + " "
                        + ours.text("group", row)
                        + " "
                        + ours.text("term", row))
            .toList();
    for (int row = 0; row < expected.rows(); row++) {
      String key = expected.text("key", row);
      assertTrue(keys.contains(key), key);
      for (Map.Entry<String, String> part :
          Map.of("estimate", "estimate", "error", "std_error", "p", "p_value").entrySet()) {
        if (!expected.column(part.getKey()).isMissing(row)) {
          double value = expected.numbers(part.getKey())[row];
          assertEquals(
              value,
              ours.numbers(part.getValue())[keys.indexOf(key)],
              1e-8 * Math.abs(value) + 1e-14,
              key + " " + part.getKey());
        }
      }
    }
  }

  @Test
  void baseLevelsLagsSlopesAndFits() throws Exception {
    agrees(
        "sandwich",
        """
        [model]
        event = { method = 'regression', sample = 'd', formula = 'y ~ i(year, treated, ref = 2003) | school + year' }
        base = { method = 'regression', sample = 'd', formula = 'y ~ factor(arm, ref = "none") + treated' }
        lags = { method = 'regression', sample = 'd', formula = 'd(y) ~ l(x, 0:2) + f(log(w))', where = 'year < 2005' }
        slopes = { method = 'regression', sample = 'd', formula = 'y ~ x | school[z, w] + year', vcov = 'hc1' }
        again = { method = 'regression', sample = 'event', formula = 'residual ~ x + fitted' }
        """,
        """
        for (k in c(2001, 2002, 2004, 2005)) d[[paste0('e', k)]] <- d$treated * (d$year == k)
        f <- lm(y ~ e2001 + e2002 + e2004 + e2005 + factor(school) + factor(year), d); co('event coefficients year::2004:treated', f, vcov(f), 'e2004')
        put('event fit adjusted_r2', summary(f)$adj.r.squared)
        put('event fit within_r2', 1 - deviance(f) / deviance(lm(y ~ factor(school) + factor(year), d)))
        g <- lm(resid(f) ~ x + fitted(f), d); co('again coefficients x', g, vcov(g))
        f <- lm(y ~ relevel(factor(arm), 'none') + treated, d); put('base coefficients factor(arm)books', coef(f)[[2]], p = coef(summary(f))[2, 4])
        put('base fit control_mean_treated', mean(d$y[d$treated == 0]))
        at <- function(v, k) v[match(paste(d$id, d$year - k), paste(d$id, d$year))]
        f <- lm(I(y - at(y, 1)) ~ x + at(x, 1) + at(x, 2) + at(log(w), -1), d, subset = year < 2005)
        co('lags coefficients l(x,2)', f, vcov(f), 'at(x, 2)'); co('lags coefficients f(log(w))', f, vcov(f), 'at(log(w), -1)')
        f <- lm(y ~ x + factor(school) * (z + w) + factor(year), d); co('slopes coefficients x', f, vcovHC(f, 'HC1'))
        """);
  }

  @Test
  void poissonWithEffectsAndSeparation() throws Exception {
    agrees(
        "sandwich",
        """
        [model]
        plain = { method = 'poisson', sample = 'd', formula = 'count ~ x + girl', vcov = 'classical', offset = 'log(w)' }
        effects = { method = 'poisson', sample = 'd', formula = 'count ~ x | school + year', weights = 'w', cluster = 'id', cluster_correction = 'none' }
        apart = { method = 'poisson', sample = 'd', formula = 'count ~ x + I(school == 3)', vcov = 'hc0' }
        """,
        """
        fit <- function(...) { f <- glm(..., family = poisson, control = list(epsilon = 1e-14)); glm(..., family = poisson, start = coef(f)) }
        f <- fit(count ~ x + girl + offset(log(w)), data = d); co('plain coefficients x', f, vcov(f)); put('plain fit loglik', c(logLik(f)))
        d <- d[d$school != 3, ]
        f <- fit(count ~ x, data = d); co('apart coefficients x', f, sandwich(f))
        f <- glm(count ~ x + factor(school) + factor(year), poisson, d, w, control = list(epsilon = 1e-14)); f <- update(f, start = coef(f))
        co('effects coefficients x', f, vcovCL(f, ~id, type = 'HC0', cadjust = FALSE))
        """);
  }

  @Test
  void quantiles() throws Exception {
    agrees(
        "quantreg",
        """
        [model]
        several = { method = 'quantile', sample = 'd', formula = 'y ~ x + z', quantiles = [0.1, 0.75] }
        weighted = { method = 'quantile', sample = 'd', formula = 'y ~ x + z', weights = 'w' }
        """,
        """
        for (q in c(10, 75)) { s <- coef(summary(rq(y ~ x + z, q / 100, d), se = 'ker')); put(paste0('several coefficients_q', q, ' ', rownames(s)), s[, 1], s[, 2]) }
        put('weighted coefficients x', coef(rq(y ~ x + z, 0.5, d, weights = w))[['x']])
        """);
  }

  @Test
  void testsWithinAndAcrossModels() throws Exception {
    agrees(
        "car",
        """
        [model.m]
        method = 'regression'
        sample = 'd'
        formula = 'y ~ treated * girl + x + x^2'
        cluster = 'school'
        test = { sum = 'treated + girl:treated = 0.1', peak = '-x / (2 * x^2)', joint = 'girl = treated:girl = 0' }
        [model.c]
        method = 'choice'
        sample = 'd'
        formula = 'pass ~ x + z'
        test.ratio = 'exp(z / x)'
        [model.g]
        method = 'regression'
        sample = 'd'
        formula = 'c(y, y2, y3) ~ treated'
        cluster = 'school'
        terms = 'treated'
        adjust = true
        [test.gap]
        hypothesis = 'treated[g-y] = treated[g-y2]'
        """,
        """
        d$xx <- d$x^2; d$tg <- d$treated * d$girl
        f <- lm(y ~ treated + girl + tg + x + xx, d); V <- sandwich::vcovCL(f, ~school)
        s <- deltaMethod(f, 'treated + tg - 0.1', vcov. = V); put('m test sum', s$Estimate, s$SE, 2 * pt(-abs(s$Estimate / s$SE), 59))
        s <- deltaMethod(f, '-x / (2 * xx)', vcov. = V); put('m test peak', s$Estimate, s$SE)
        s <- linearHypothesis(f, c('girl', 'tg'), vcov. = V)$F[2]; put('m test joint', s, p = pf(s, 2, 59, lower.tail = FALSE))
        f <- glm(pass ~ x + z, binomial, d, control = list(epsilon = 1e-14)); s <- deltaMethod(update(f, start = coef(f)), 'exp(z / x)'); put('c test ratio', s$Estimate, s$SE)
        f <- lm(I(y - y2) ~ treated, d); co('gap test gap', f, sandwich::vcovCL(f, ~school), 'treated')
        p <- sapply(c('y', 'y2', 'y3'), function(y) { f <- lm(d[[y]] ~ d$treated); 2 * pt(-abs(coef(f)[[2]]) / sqrt(sandwich::vcovCL(f, d$school)[2, 2]), 59) })
        put(paste0('g-', names(p), ' holm_p treated'), p.adjust(p, 'holm')); put(paste0('g-', names(p), ' fdr_q treated'), p.adjust(p, 'BH'))
        """);
  }

  @Test
  void strataUnitsReplicatesAndPlausibleValues() throws Exception {
    agrees(
        "survey",
        """
        weights = 'w'
        strata = 'stratum'
        psu = 'psu'
        plausible_values.score = ['y', 'y2', 'y3']
        [sample.halves]
        sql = 'select *, 1.25 * w * (id % 5 != 0)::int as r1, 1.25 * w * (id % 5 != 1)::int as r2, 1.25 * w * (id % 5 != 2)::int as r3, 1.25 * w * (id % 5 != 3)::int as r4, 1.25 * w * (id % 5 != 4)::int as r5 from d'
        weights = 'w'
        replicate_weights = 'r{1..5}'
        replicate_method = 'jackknife'
        [model]
        part = { method = 'regression', sample = 'd', formula = 'y ~ x + girl', where = 'school % 7 > 0 and z > 0', test.sum = 'x + girl' }
        counts = { method = 'poisson', sample = 'd', formula = 'count ~ x' }
        means = { method = 'summary', sample = 'd', columns = ['y'], groups = ['girl'] }
        logit = { method = 'choice', sample = 'd', formula = 'pass ~ x' }
        values = { method = 'regression', sample = 'd', formula = 'score ~ x' }
        again = { method = 'regression', sample = 'halves', formula = 'y ~ x' }
        """,
        """
        s <- svydesign(~psu, strata = ~stratum, weights = ~w, nest = TRUE, data = d); tight <- glm.control(1e-14)
        f <- svyglm(y ~ x + girl, subset(s, school %% 7 > 0 & z > 0)); co('part coefficients x', f, vcov(f))
        k <- svycontrast(f, c(0, 1, 1)); put('part test sum', coef(k)[[1]], SE(k)[[1]])
        f <- svyglm(count ~ x, s, family = quasipoisson, control = tight); f <- svyglm(count ~ x, s, family = quasipoisson, start = coef(f)); co('counts coefficients x', f, vcov(f))
        f <- svymean(~y, s); co('means mean y', f, vcov(f), 'y'); f <- svyglm(y ~ girl, s); co('means difference y', f, vcov(f), 'girl')
        f <- withReplicates(as.svrepdesign(s, 'JKn', mse = TRUE), function(w, d) coef(glm.fit(cbind(1, d$x), d$pass, w, family = quasibinomial(), control = tight))[2])
        put('logit coefficients x', coef(f)[[1]], SE(f)[[1]])
        f <- mitools::MIcombine(lapply(c(y ~ x, y2 ~ x, y3 ~ x), svyglm, design = s)); co('values coefficients x', f, vcov(f))
        f <- svyglm(y ~ x, svrepdesign(data = d, weights = ~w, repweights = sapply(0:4, function(k) 1.25 * d$w * (d$id %% 5 != k)), type = 'JK1', scale = 0.8, mse = TRUE))
        co('again coefficients x', f, vcov(f))
        """);
  }

  @Test
  void severalArmsAndBalance() throws Exception {
    agrees(
        "sandwich",
        """
        [model]
        arms = { method = 'lottery', sample = 'd', outcomes = ['y'], offer = 'arm', control = 'none', controls = ['x'], test.same = 'itt_cash.y = itt_books.y' }
        cells = { method = 'summary', sample = 'd', columns = ['y'], groups = ['girl', 'treated'], weights = 'w', cluster = 'school' }
        """,
        """
        f <- lm(y ~ relevel(factor(arm), 'none') + x, d); V <- vcovHC(f, 'HC1'); put('arms itt_books y', coef(f)[[2]], sqrt(V[2, 2]))
        put('arms test same', coef(f)[[3]] - coef(f)[[2]], sqrt(V[2, 2] + V[3, 3] - 2 * V[2, 3]))
        f <- lm(y ~ girl * treated, d, weights = w); V <- vcovCL(f, ~school)
        co('cells difference_0 y', f, V, 'treated'); co('cells difference_in_differences y', f, V, 'girl:treated')
        """);
  }

  /**
   * Four of eight schools are treated, and theirs are the highest scores: 2 of the 70 draws are as
   * extreme.
   */
  @Test
  void randomisationDrawsWholeClusters() throws IOException {
    work.study(
            Pupils.SOURCE
                + """
        [sample.s]
        sql = 'select *, 20 * treated + y as score from d where school < 8'
        [model]
        m = { method = 'lottery', sample = 's', outcomes = ['score'], offer = 'treated', cluster = 'school', permutations = 4000 }
        """)
        .run()
        .expect(0);
    assertEquals(
        2 / 70.0,
        work.estimates("m").value("randomisation_p", "score"),
        3 * Math.sqrt(2 / 70.0 / 4000));
  }
}
