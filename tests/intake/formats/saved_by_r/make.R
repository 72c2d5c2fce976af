# Invented data, as R itself saves them. Run in this folder: Rscript make.R
types <- data.frame(
  sequence = 1:3,
  count = c(4L, NA, 6L),
  share = c(0.125, NA, 2),
  factor = factor(c("b", NA, "a")),
  text = c("\u00cele", NA, iconv("C\u00f4te", "UTF-8", "latin1")),
  date = as.Date(c("1935-03-10", NA, "2022-01-05")),
  time = as.POSIXct(c("2022-01-01 00:30", NA, "2022-07-01 00:00"), tz = "Europe/Paris"),
  deferred = as.character(1:3),
  logical = c(TRUE, NA, FALSE)
)
types$sex <- structure(c(1, 2, 1), labels = c(Femme = 1, Homme = 2), label = "Sexe",
                       class = c("haven_labelled", "vctrs_vctr", "double"))
class(types) <- c("tbl_df", "tbl", "data.frame")
saveRDS(types, "types.rds", compress = "xz")

women <- data.frame(deaths = c(4, 30), row.names = c("0-64", "65+"))
men <- data.frame(age = c("0-64", "65+"), deaths = c(6, 28))
tables <- list(men = men)
note <- "not a table"
save(women, tables, note, file = "workspace.RData", compress = "bzip2", version = 2)
saveRDS(1:2e9, "long.rds")
saveRDS(matrix(1:4, 2), "matrix.rds")
