library(nnet)
fit <- function(d) multinom(factor(y) ~ . - w, d, weights = w, reltol = 1e-13, maxit = 5000, trace = FALSE)
answer <- function(fit, d) c(t(coef(fit)))
