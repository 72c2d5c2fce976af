# Fits the same model as benchmarks/panels.py with msm, and prints the seconds that it took.
suppressMessages(library(msm))
panel <- read.csv(commandArgs(trailingOnly = TRUE)[1])
panel$centred <- panel$age - 75
allowed <- rbind(c(0, 1, 1), c(1, 0, 1), c(0, 0, 0))
start <- crudeinits.msm(state ~ age, person, data = subset(panel, state != 99), qmatrix = allowed)
unknown <- if (any(panel$state == 99)) 99
seconds <- system.time(
  fitted <- msm(state ~ age, subject = person, data = panel, qmatrix = start, deathexact = 3,
                censor = unknown, covariates = ~ centred + sex,
                control = list(fnscale = nrow(panel), maxit = 1000))
)[["elapsed"]]
stopifnot(fitted$foundse)
cat(seconds, fitted$minus2loglik, "\n")
