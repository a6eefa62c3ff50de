library(fixest)
setFixest_nthreads(parallel::detectCores())
fit <- function(d) feols(y ~ x + z | student + teacher + school^year, d, cluster = ~school, fixef.rm = "singleton", notes = FALSE)
answer <- function(fit, d) coeftable(fit)["x", 1:2]
