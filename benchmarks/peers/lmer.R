library(lme4)
fit <- function(d) lmer(y ~ x + z + (1 | teacher), d)
answer <- function(fit, d) fixef(fit)
