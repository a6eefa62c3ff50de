library(AER)
fit <- function(d) ivreg(lwklywge ~ educ + factor(yob) | factor(qob) * factor(yob), data = d)
answer <- function(fit, d) coef(fit)[["educ"]]
