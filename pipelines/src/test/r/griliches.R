# Computes ../resources/griliches-in-r.csv: what R gives for the models of ../resources/griliches.toml.
# Run it from the root of the checkout: Rscript pipelines/src/test/r/griliches.R
suppressMessages({ library(AER); library(sandwich) })
d <- read.csv("data/raw/griliches.csv")
d$college <- as.numeric(d$s80 > 12)
d$w <- 1 + d$kww / 10
d$area <- ifelse(d$rns == 1, "south", ifelse(d$smsa == 1, "city", "country"))
rows <- NULL
add <- function(model, group, estimate, error = NA, term = names(estimate)) {
  term <- gsub("I\\((\\w+\\^\\d)\\)", "\\1", term)
  rows <<- rbind(rows, data.frame(model, group, term, estimate = sprintf("%.15g", estimate), std_error = sprintf("%.15g", error)))
}
linear <- function(model, fit, v, keep = names(coef(fit))) add(model, "coefficients", coef(fit)[keep], sqrt(diag(v))[keep])

ols <- lw80 ~ s80 + expr80 + I(expr80^2) + log(iq) + area * mrt80
fit <- lm(ols, d)
linear("classical", fit, vcov(fit))
add("classical", "fit", c(n = nobs(fit), r2 = summary(fit)$r.squared, sigma = sigma(fit), loglik = logLik(fit)))
for (type in paste0("HC", 0:3)) linear(tolower(type), fit, vcovHC(fit, type))
fit <- lm(ols, d, weights = w)
linear("weighted", fit, vcov(fit))
add("weighted", "fit", c(r2 = summary(fit)$r.squared, loglik = logLik(fit)))
linear("weighted_hc3", fit, vcovHC(fit, "HC3"))
linear("clustered", fit, vcovCL(fit, d$kww, type = "HC1"))
one_way <- function(by) vcovCL(fit, by, type = "HC1", cadjust = FALSE)
fewest <- min(length(unique(d$kww)), length(unique(d$iq)))
linear("two_way", fit, fewest / (fewest - 1) * (one_way(d$kww) + one_way(d$iq) - one_way(paste(d$kww, d$iq))))
fit <- lm(lw80 ~ 0 + factor(year) + area:s80, d)
linear("coding", fit, vcov(fit))
fit <- lm(lw80 ~ s80 + iq + factor(year) + interaction(area, mrt80), d)
linear("absorbed", fit, vcovHC(fit, "HC1"), c("s80", "iq"))
fit <- lm(lw80 ~ s80 + iq + factor(year), d)
linear("absorbed_hc2", fit, vcovHC(fit, "HC2"), c("s80", "iq"))
# Effects nested in the clusters count as one parameter.
linear("nested", fit, vcovCL(fit, d$year, type = "HC0") * (758 - 1) / (758 - 3), c("s80", "iq"))

iv <- lw80 ~ s80 + iq + expr80 | med + kww + age + expr80
fit <- ivreg(iv, data = d)
linear("iv", fit, vcov(fit))
add("iv", "first_stage_f", summary(fit, diagnostics = TRUE)$diagnostics[1:2, "statistic"], term = c("s80", "iq"))
linear("iv_hc3", fit, vcovHC(fit, type = "HC3"))
fit <- ivreg(iv, data = d, weights = w)
linear("iv_clustered", fit, vcovCL(fit, d$kww, type = "HC1"))
first <- lm(s80 ~ med + kww + age + expr80, d, weights = w)
add("iv_clustered", "first_stage_f", c(s80 = linearHypothesis(first, c("med", "kww", "age"), vcov = vcovCL(first, d$kww, type = "HC1"))$F[2]))

# The normal switching model, from its likelihood written out and maximised numerically.
x <- cbind(1, (d$iq - 100) / 15, d$expr80 / 10)
z <- cbind(x[, 1:2], d$med / 10)
contributions <- function(p) {
  arm <- function(q, sign) {
    e <- (d$lw80 - x %*% q[1:3]) / exp(q[4])
    rho <- tanh(q[5])
    dnorm(e, log = TRUE) - q[4] + pnorm(sign * (z %*% p[1:3] - rho * e) / sqrt(1 - rho^2), log.p = TRUE)
  }
  ifelse(d$college == 1, arm(p[9:13], 1), arm(p[4:8], -1))
}
for (model in c("mte", "mte_weighted")) {
  w <- if (model == "mte") rep(1, nrow(d)) else d$w / mean(d$w)
  loglik <- function(p) sum(w * contributions(p))
  starts <- expand.grid(c(-1, 0, 1), c(-1, 0, 1))
  fits <- apply(starts, 1, function(a) optim(c(-1, 0.6, 1, 6.5, 0, 0, -1, a[1], 6.8, 0, 0, -1, a[2]), loglik, method = "BFGS", control = list(fnscale = -1, maxit = 2000)))
  p <- fits[[which.max(sapply(fits, `[[`, "value"))]]$par
  for (step in 1:4) p <- p - solve(numDeriv::hessian(loglik, p), numDeriv::grad(loglik, p))
  v <- solve(-numDeriv::hessian(loglik, p))
  if (model != "mte") v <- v %*% crossprod(rowsum(w * numDeriv::jacobian(contributions, p), d$kww)) %*% v * length(unique(d$kww)) / (length(unique(d$kww)) - 1)
  effects <- function(p) {
    slope <- exp(p[12]) * tanh(p[13]) - exp(p[7]) * tanh(p[8])
    gain <- x %*% (p[9:11] - p[4:6])
    index <- z %*% p[1:3]
    c(selection_slope = unname(slope), ate = weighted.mean(gain, w) / 4, tt = sum(w * (pnorm(index) * gain - slope * dnorm(index))) / sum(w * pnorm(index)) / 4)
  }
  j <- numDeriv::jacobian(effects, p)
  add(model, "normal", effects(p), sqrt(diag(j %*% v %*% t(j))))
  add(model, "normal", c(loglik = loglik(p)))

  # Local IV from its definition, with a regression for each point.
  logit <- suppressWarnings(glm(college ~ iq + med, binomial, cbind(d, w1 = w), weights = w1, control = list(epsilon = 1e-14)))
  add(model, "propensity", coef(logit), sqrt(diag(if (model == "mte") vcov(logit) else vcovCL(logit, d$kww, type = "HC0"))))
  score <- fitted(logit)
  support <- c(max(tapply(score, d$college, min)), min(tapply(score, d$college, max)))
  inside <- score >= support[1] & score <= support[2]
  p <- score[inside]; wi <- w[inside]; xi <- x[inside, -1]; y <- d$lw80[inside]
  local <- function(at, values, h, degree) lm.wfit(outer(p - at, 0:degree, "^"), values, wi * dnorm((p - at) / h))$coefficients
  all <- cbind(y, xi, xi * p)
  left <- all - t(sapply(p, function(at) local(at, all, 0.05, 1)[1, ]))
  b <- lm.wfit(left[, -1], left[, 1], wi)$coefficients
  k <- function(u) sapply(u, function(at) local(at, drop(y - all[, -1] %*% b), 0.322, 2)[2])
  gain <- drop(xi %*% b[3:4])
  add(model, "local_iv", (weighted.mean(gain, wi) + k(c(0.1, 0.5, 0.9))) / 4, term = c("mte_0.10", "mte_0.50", "mte_0.90"))
  add(model, "local_iv", c(mprte_index = weighted.mean(gain + k(p), wi * p * (1 - p)) / 4))

  if (model == "mte") {
    clamp <- function(value) pmin(pmax(value, support[1]), support[2])
    after <- predict(logit, transform(d, med = med + 2), type = "response")
    curve <- splinefun(seq(support[1], support[2], length = 200), k(seq(support[1], support[2], length = 200)))
    moved <- clamp(after) - clamp(score)
    total <- sum(drop(x[, -1] %*% b[3:4]) * moved + mapply(function(from, to) integrate(curve, from, to)$value, clamp(score), clamp(after)))
    add("policy", "local_iv", c(enrolment_change = mean(after - score), prte = total / sum(moved) / 4, weight_outside_support = 1 - sum(moved) / sum(after - score)))
    polynomial <- coef(lm(d$lw80 ~ x[, -1] + I(x * score) + I(score^2) + I(score^3)))
    add(model, "polynomial", c(mte_0.30 = unname(mean(x %*% polynomial[4:6]) + 2 * 0.3 * polynomial[7] + 3 * 0.09 * polynomial[8]) / 4))
  }
}

# The correction of a test score, and the logit on the corrected score.
fit <- lm(kww ~ factor(pmin(pmax(s80, 12), 16)) + at_test, transform(d, at_test = factor(pmin(pmax(s, 11), 14))))
effects <- coef(fit)[grep("at_test", names(coef(fit)))]
add("corrected", "test_score", effects, sqrt(diag(vcov(fit)))[names(effects)], paste0("factor(at_test)", 12:14))
d$ability <- drop(scale(d$kww - c(0, effects)[pmin(pmax(d$s, 11), 14) - 10]))
logit <- glm(college ~ ability + med, binomial, d, control = list(epsilon = 1e-14))
add("corrected", "propensity", coef(logit))
fit <- lm(lw80 ~ ability + poly(p, 3) + I(s80 < 12), transform(d, p = fitted(logit)), subset = college == 0)
add("corrected", "levels_untreated", c(dropout = unname(tail(coef(fit), 1))))
d$adjusted <- d$lw80 - (d$s80 < 12) * tail(coef(fit), 1)
add("corrected", "linear", c(ols = unname(coef(lm(adjusted ~ college + ability, d))[2])))

write.csv(rows, "pipelines/src/test/resources/griliches-in-r.csv", row.names = FALSE, quote = FALSE)
