# Runs one peer on a CSV file, and prints its seconds and then its estimates, one number to a line.
# A peer is a file beside this one that defines fit(d), and may define prepare(d) and answer(fit, d).
arguments <- commandArgs(trailingOnly = TRUE)
prepare <- identity
answer <- function(fit, d) coef(fit)
runs <- 3
suppressMessages(source(file.path("benchmarks", "peers", paste0(arguments[1], ".R"))))
d <- prepare(read.csv(arguments[2]))
seconds <- Inf
for (run in seq_len(runs)) {
  seconds <- min(seconds, system.time(capture.output(result <- fit(d)))[["elapsed"]])
}
writeLines(sprintf("%.17g", c(seconds, answer(result, d))))
