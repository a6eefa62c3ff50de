library(MCMCpack)
zeros <- setNames(rep(list(list(2, 0)), 4), paste0("m", 0:3))
signs <- list(m0 = list(1, "+"), m4 = list(2, "+"))
fit <- function(d) {
  MCMCfactanal(as.matrix(d), factors = 2, lambda.constraints = c(zeros, signs),
               burnin = 1000, mcmc = 10000, thin = 10, std.var = FALSE)
}
answer <- function(fit, d) colMeans(fit)[paste0("Psi", names(d))]
