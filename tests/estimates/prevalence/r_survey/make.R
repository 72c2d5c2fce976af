# Invents a survey, gives it replicate weights of each kind, and records what R's survey package
# makes of them. Run `Rscript make.R` in this folder. The files beside it come from survey 4.1.1.
suppressMessages(library(survey))
set.seed(2020)
size <- 192
people <- data.frame(
  age = sample(c("60-69", "70-79", "80+"), size, TRUE),
  stratum = rep(1:6, each = size / 6),
  pair = rep(1:12, each = size / 12),
  unit = rep(1:17, 4 * c(4, 4, 3, 3, 2, 2, 2, 2, 2, 4, 4, 3, 3, 2, 2, 3, 3)),
  weight = 300 * sample(1:4, size, TRUE)
)
risk <- qlogis(c("60-69" = 0.25, "70-79" = 0.4, "80+" = 0.6)[people$age]) + rnorm(17, 0, 0.6)[people$unit]
people$limited <- rbinom(size, 1, plogis(risk))
people$state <- ifelse(people$limited == 1, "limited", "healthy")

design <- function(...) svydesign(..., weights = ~weight, data = people)
units <- design(ids = ~unit, strata = ~stratum)
pairs <- design(ids = ~pair, strata = ~stratum)
weights_of <- function(...) round(unclass(weights(as.svrepdesign(...), "analysis")), 4)
given <- function(replicates, ...) suppressWarnings(svrepdesign(
  data = people, weights = ~weight, repweights = replicates, combined.weights = TRUE, mse = TRUE, ...
))
# Each cluster takes two successive rows of a Hadamard matrix (Fay and Train 1995).
signs <- 2 * hadamard(15) - 1
successive <- 1 + 2^-1.5 * (signs[people$pair + 1, ] - signs[people$pair %% 12 + 2, ])
stratified <- as.svrepdesign(units, "JKn")

designs <- list(
  linearised = units,
  jk1 = given(weights_of(design(ids = ~unit), "JK1"), type = "JK1", scale = 16 / 17),
  jk2 = given(weights_of(pairs, "JKn")[, c(TRUE, FALSE)], type = "other", scale = 1, rscales = 1),
  jkn = given(weights_of(units, "JKn"), type = "JKn", scale = 1, rscales = stratified$rscales),
  brr = given(weights_of(pairs, "BRR"), type = "BRR"),
  fay = given(weights_of(pairs, "Fay", fay.rho = 0.3), type = "Fay", rho = 0.3),
  bootstrap = given(weights_of(units, "subbootstrap", replicates = 30), type = "bootstrap"),
  successive = given(round(people$weight * successive, 4), type = "successive-difference")
)

file <- people[c("age", "state", "weight", "stratum", "unit")]
expected <- NULL
for (name in names(designs)) {
  each <- designs[[name]]
  if (name != "linearised") {
    replicates <- as.data.frame(weights(each, "analysis"))
    file <- cbind(file, setNames(replicates, paste0(name, "_wt", seq_along(replicates))))
  }
  bands <- svyby(~limited, ~age, each, svymean, covmat = TRUE)
  overall <- svycontrast(bands, c(0.5, 0.3, 0.2))
  freedom <- sapply(bands$age, function(band) degf(subset(each, age == band)))
  expected <- rbind(expected, data.frame(
    design = name, age = c(bands$age, "overall"), value = c(coef(bands), coef(overall)),
    se = c(SE(bands), SE(overall)), freedom = c(freedom, degf(each))
  ))
}
write.csv(file, "invented.csv", row.names = FALSE, quote = FALSE)
write.csv(expected, "expected.csv", row.names = FALSE, quote = FALSE)
