# From d.csv to a table, on all cores.
library(fixest)
setFixest_nthreads(parallel::detectCores())
d <- data.table::fread("d.csv", nThread = parallel::detectCores())
fit <- feols(y ~ x + z | student + teacher + school^year, d, cluster = ~school, fixef.rm = "singleton")
writeLines(etable(fit, tex = TRUE), "table.tex")
writeLines(sprintf("%.17g", coeftable(fit)["x", 1:2]), "answer.txt")
