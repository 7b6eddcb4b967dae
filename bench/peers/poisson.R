# TMB on the models of bench/poisson.ts: Rscript poisson.R BUILD_FOLDER CppAD|TMBad [rows|effects|walk|crossed SIZE]
# Without a model it only compiles. With one it prints the estimates and errors, the CPU seconds of taping, fitting and
# standard errors, and the process's peak memory.
args <- commandArgs(TRUE)
here <- normalizePath(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
suppressMessages(library(TMB))
build <- file.path(args[1], paste0("poisson-", args[2], "-", tools::md5sum(file.path(here, "poisson.cpp"))))
dir.create(build, FALSE, TRUE); setwd(build)
if (!file.exists("poisson.so")) {
  file.copy(file.path(here, "poisson.cpp"), "."); compile("poisson.cpp", "-O2", safebounds = FALSE, framework = args[2])
}
if (length(args) == 2) quit()
dyn.load("poisson.so")

kind <- args[3]; n <- as.numeric(args[4]); jitter <- function(i) (i * 0.618034) %% 1
data <- list(x = numeric(0), group = integer(0), other = integer(0), walk = as.integer(kind == "walk"))
if (kind == "rows") {
  i <- 0:(n - 1); data$x <- sin(i + 1); data$y <- floor(exp(1 + 0.5 * data$x) + jitter(i) * 2)
  u <- numeric(0); map <- list(log_sd = factor(NA)); random <- NULL
} else {
  i <- 0:(3 * n - 1); data$group <- i %/% 3; effect <- 0.9 * sin(data$group / (if (kind == "walk") 20 else 1) + 1)
  if (kind == "crossed") { data$other <- n + floor(100 * ((i * i * 0.414214) %% 1)); effect <- effect + 0.5 * cos(data$other) }
  data$y <- floor(exp(1.5 + effect) + jitter(i) * 4)
  u <- rep(0, n + 100 * (kind == "crossed")); map <- list(b = factor(NA)); random <- "u"
}
used <- system.time({
  model <- MakeADFun(data, list(a = 0, b = 0, log_sd = 0, u = u), map = map, random = random, DLL = "poisson", silent = TRUE)
  fit <- nlminb(model$par, model$fn, model$gr)
  report <- sdreport(model)
})
stopifnot(report$pdHess)
listed <- function(x) paste(sprintf("%.12g", head(x, 3)), collapse = ",")
peak <- as.numeric(gsub("\\D", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1024
cat(sprintf('{"estimates":[%s],"errors":[%s],"seconds":%.3f,"megabytes":%.0f}\n', listed(c(fit$par, report$par.random)),
  listed(sqrt(c(diag(report$cov.fixed), report$diag.cov.random))), used[[1]] + used[[2]], peak))
