# Three columns of a wide d.csv, in which negative values are missing.
d <- data.table::fread("d.csv", select = c("c0", "c1", "c2"), nThread = parallel::detectCores())
d[d < 0] <- NA
writeLines(sprintf("%.17g", coef(summary(lm(c0 ~ c1 + c2, d)))["c1", 1:2]), "answer.txt")
