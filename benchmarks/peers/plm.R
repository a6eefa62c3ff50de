library(plm)
fit <- function(d) plm(y ~ x + z, d, index = c("student", "year"), effect = "twoways")
answer <- function(fit, d) coef(fit)[["x"]]
