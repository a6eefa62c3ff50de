# Local IV as it is usually written: a logit, double residuals, and a local quadratic. Its time is for 250 replicates.
library(KernSmooth)
runs <- 1
controls <- "cafqt + I(cafqt^2) + mhgc + I(mhgc^2) + numsibs + I(numsibs^2) + urban14 + lavlocwage17 + I(lavlocwage17^2) +
  avurate + I(avurate^2) + d57 + d58 + d59 + d60 + d61 + d62 + d63"
prepare <- function(d) list(y = d$wage, s = d$state,
  x = model.matrix(as.formula(paste("~ exp + I(exp^2) + lwage5 + lurate +", controls)), d)[, -1],
  z = model.matrix(as.formula(paste("~", controls, "+ (pub4 + lwage5_17 + lurate_17 + tuit4c) * (cafqt + mhgc + numsibs)")), d))
mte <- function(d, rows) {
  p <- glm.fit(d$z[rows, ], d$s[rows], family = binomial())$fitted.values
  s <- d$s[rows] == 1
  inside <- p >= max(min(p[s]), min(p[!s])) & p <= min(max(p[s]), max(p[!s]))
  p <- p[inside]; y <- d$y[rows][inside]; x <- d$x[rows[inside], ]
  both <- cbind(x, x * p)
  residual <- function(v) v - approx(locpoly(p, v, bandwidth = 0.05), xout = p, rule = 2)$y
  b <- lm.fit(apply(both, 2, residual), residual(y))$coefficients
  curve <- locpoly(p, y - both %*% b, drv = 1, degree = 2, bandwidth = 0.322)
  (sum(colMeans(x) * tail(b, ncol(x))) + approx(curve, xout = c(0.2, 0.5, 0.8))$y) / 4
}
fit <- function(d) {
  for (k in 1:250) mte(d, sample.int(length(d$y), replace = TRUE))
  mte(d, seq_along(d$y))
}
answer <- function(fit, d) fit
