# Writes small R files of invented data into a folder: Rscript write.R FOLDER [all]
# The files beside this script were written by it. With "all", every way of saving is written too.
arguments <- commandArgs(TRUE)
setwd(arguments[1])

kinds <- data.frame(
  id = 1:4,
  text = c("Robben", "St. Cro\u00efx \"B\"", NA, "a\\b c"),
  latin = iconv(c("\u00cele", "a", "b", "c"), "UTF-8", "latin1"),
  factor = factor(c("b", NA, "a", "b"), levels = c("b", "unused", "a")),
  integer = c(-7L, NA, 0L, 2147483647L),
  double = c(0.1, NA, 1 / 3, -1.5e300),
  logical = c(TRUE, NA, FALSE, TRUE),
  date = as.Date(c("2020-02-29", NA, "1969-12-31", "2021-01-01")) + c(0, 0, 0.5, 0),
  cape = as.POSIXct(c("2020-10-14 00:30", NA, "2020-12-31 23:59", "2021-01-01 00:00"), tz = "Africa/Johannesburg"),
  hobart = as.POSIXct(c("2020-10-04 00:10", NA, "2020-10-04 23:50", "2021-04-04 23:30"), tz = "Australia/Hobart")
)
kinds$fields <- as.POSIXlt(kinds$cape)
kinds$sequence <- as.numeric(2011:2014)
kinds$deferred <- as.character(101:104)
kinds$sorted <- sort(c(4.5, 1, 3, 2))
kinds$scaled <- matrix(c(1, 2, 3, 4))
kinds$nested <- list(1, 1:2, NULL, "x")
# As data.table keeps its dates, and bit64 its integers: 2^53 + 1 is no double.
kinds$idate <- structure(c(18549L, NA, 0L, 1L), class = c("IDate", "Date"))
words <- c(1L, 2097152L, 0L, NA, 7L, 0L, 8L, 0L)
kinds$big <- structure(readBin(writeBin(words, raw(), endian = "little"), "double", 4, endian = "little"), class = "integer64")
kinds$zoneless <- structure(1602626400 + 86400 * 0:3, class = c("POSIXct", "POSIXt"), tzone = "")
saveRDS(kinds, "kinds.rds")

counts <- data.frame(date = as.Date("2020-10-14") + c(0, 20), colony = "Robben", adults = c(5L, 40L), juveniles = NA)
saveRDS(counts, "counts-bzip2.rds", compress = "bzip2")
saveRDS(counts, "counts-xz.rds", compress = "xz")
saveRDS(counts, "counts-text.rds", ascii = TRUE)
saveRDS(matrix(1:4, 2), "matrix.rds")
draft <- transform(counts, adults = adults + 1L)
save(draft, counts, file = "two.RData")

# A workspace as people leave it. Evaluating the promise would stop R.
sites <- data.frame(name = "Robben", latitude = -33.8)
helper <- compiler::cmpfun(function(x, ...) { inner <- function(y) y + sin(y); for (i in x) inner(i); if (x > 1) x else -x })
model <- lm(adults ~ 1, counts)
store <- new.env()
store$self <- store
delayedAssign("trap", stop("evaluated"), assign.env = store)
setClass("Thing", representation(x = "numeric"))
others <- list(new("Thing", x = 1), 1i, as.raw(1:3), sum, quote(a + b), asNamespace("stats"), new("externalptr"))
save(helper, model, store, others, sites, counts, file = "workspace.RData")

if (length(arguments) > 1) {
  # Text keeps 16 digits, and no 64-bit integers.
  kinds$big <- NULL
  for (version in 2:3) for (compress in c("gzip", "bzip2", "xz", "none")) for (ascii in c(FALSE, TRUE, NA)) {
    name <- paste("way", version, compress, ascii, sep = "-")
    how <- if (compress == "none") FALSE else compress
    saveRDS(kinds, paste0(name, ".rds"), version = version, compress = how, ascii = ascii)
    save(helper, model, store, others, kinds, file = paste0(name, ".RData"), version = version, compress = how, ascii = ascii)
  }
  writeBin(serialize(kinds, NULL, xdr = FALSE), "way-native.rds")
  saveRDS(tibble::as_tibble(kinds), "way-tibble.rds")
}
