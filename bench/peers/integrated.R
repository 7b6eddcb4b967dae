# Fits the integrated model with TMB and Stan: reference values and peer timings.
#
#   Rscript integrated.R DATA_DIR TAG_RECORDS.csv OUT_DIR [tmb] [stan] [stan-fixed]
#
# Needs Debian's r-cran-tmb, r-cran-rcppeigen, r-cran-rstan, r-cran-bh and r-cran-posterior.
# Compiled models are kept in OUT_DIR/build. DRAWS sets the draws per chain (default 1000), and SEED Stan's seed (1).
# THIN sets the transitions for each draw (1), and METRIC Stan's metric (diag_e, or dense_e).
args <- commandArgs(TRUE)
here <- normalizePath(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
out <- args[3]; build <- file.path(out, "build"); dir.create(build, recursive = TRUE, showWarnings = FALSE)
read <- function(name) read.csv(file.path(args[1], name))
save <- function(x, name) write.csv(x, file.path(out, paste0("expected-", name, ".csv")), row.names = FALSE, quote = FALSE)
timed <- function(label, expr) {
  t <- system.time(expr); cpu <- sum(t[c(1, 2, 4, 5)])
  cat(sprintf("%s: %.2f cpu s\n", label, cpu)); invisible(cpu)
}

tags <- read.csv(args[2], colClasses = "character")
tags$year <- as.integer(substr(tags$date, 1, 4)); tags$month <- as.integer(substr(tags$date, 6, 7))
tags <- tags[tags$band %in% tags$band[tags$event == "banded" & tags$age == "adult"] & tags$event != "dead", ]
tags <- tags[ave(as.numeric(tags$colony != "Robben"), tags$band) <= 0.5 & tags$month %in% 4:9 & tags$year >= 1989, ]
occasions <- 1989:max(tags$year); K <- length(occasions) - 1
seen <- lapply(split(tags$year - 1988, tags$band), function(y) sort(unique(y)))
histories <- table(vapply(seen, function(w) paste(as.integer(seq_len(K + 1) %in% w), collapse = ""), ""))
save(data.frame(history = names(histories), count = as.integer(histories)), "histories")
mNew <- mOld <- matrix(0, K, K + 1)
for (w in seen) for (k in which(w <= K)) {
  j <- if (k < length(w)) w[k + 1] - 1 else K + 1
  if (k == 1) mNew[w[k], j] <- mNew[w[k], j] + 1 else mOld[w[k], j] <- mOld[w[k], j] + 1
}

moult <- read("moult-totals.csv"); oil <- read("oil-spills.csv")
survey <- subset(read("survey-strata.csv"), survey == "november" & stratum == "A-C" & species == "sardine")
years <- as.integer(substr(moult$season, 1, 4)); Y <- length(years)
spill <- function(column) replace(numeric(Y), match(oil$year, years), oil[[column]])
group <- function(years, sets, other) vapply(years, function(y) c(which(vapply(sets, function(s) y %in% s, TRUE)), other)[1], 0)
data <- list(
  moult = moult$adults / 2, cv = moult$adults_cv, juv = moult$juvenile_proportion,
  B = survey$tonnes[match(years, survey$year)] / max(survey$tonnes),
  oilN = spill("adult_females_killed"), oilP = spill("chick_proportion_killed"), oilMonth = spill("time_of_year_months"),
  immGroup = group(years, list(1989:1990, 1991:1993, 1994:1996, 1997:1999), 0) - 1,
  trGroup = group(head(occasions, -1), list(1990, 1991, 1992, 1994, 2000, 2001:2003), 0),
  mNew = mNew, mOld = mOld, tagOffset = 1L, jacobian = 0L,
  chat = 5.57, sumWeight = 1e5, Mmin = .04, Hmax = 1.8, sdH = .1, sdJ = .1, qM = .9, pJ = 1, firstBreeding = 4L)

if ("tmb" %in% args) {
  suppressMessages(library(TMB))
  again <- (mNew + mOld)[, 1:K]
  tmbData <- c(data, list(idle = 0L, seen = colSums(again), returned = rowSums(mNew[, 1:K]),
    alive = vapply(1:K, function(k) sum(again[1:k, k:K]), 0)))
  source <- file.path(build, "integrated.cpp"); file.copy(file.path(here, "integrated.cpp"), source)
  timed("TMB compile", compile(source, "-O2", safebounds = FALSE)); dyn.load(dynlib(file.path(build, "integrated")))
  published <- list(lnN0 = 6.794, lambda = .205, sdAdd = 0, sigma = .088, eta = .512, alpha = .087, beta = .589, gamma = .173,
    delta = .041, lnI = c(6.691, 6.034, -3.999, 5.670), tr = c(.109, 1.259, .633, 1.956, 0, 0, .684),
    p = rep(.35, K), X = rep(0, Y), logitH = rep(qlogis(.512), Y))
  bounds <- rbind(lnN0 = c(1, 10), lambda = c(1e-3, 3), sdAdd = 0:1, sigma = c(.001, .5), eta = c(.12, .88), alpha = c(.01, 1),
    beta = c(.01, 1), gamma = 0:1, delta = c(.002, 1), lnI = c(-4, 10), tr = c(0, 5), p = c(1e-4, 1 - 1e-4),
    X = c(-4.5, 4.5), logitH = c(-6.9, 6.9))
  objective <- function(data, start, fixed = NULL, ...)
    MakeADFun(data, start, map = lapply(start[fixed], function(v) factor(v * NA)), DLL = "integrated", silent = TRUE, ...)
  minimise <- function(o, hessian = o$he) {
    fit <- list(par = o$par, objective = Inf)
    repeat {
      last <- fit$objective; b <- bounds[names(o$par), ]
      fit <- suppressWarnings(nlminb(fit$par, o$fn, o$gr, hessian, lower = b[, 1], upper = b[, 2], control = list(iter.max = 1000, eval.max = 2000)))
      if (last - fit$objective < 1e-5) return(fit)
    }
  }
  mode <- function(data, fixed, start = published) {
    for (weight in c(1, 100, 1e5)) {
      o <- objective(modifyList(data, list(sumWeight = weight)), start, fixed); fit <- minimise(o); start <- o$env$parList(fit$par)
    }
    list(o = o, x = fit$par, par = start, report = o$report(fit$par))
  }
  parameters <- function(par) with(par, data.frame(
    parameter = c("ln_n0", "lambda", "sigma_add", "sigma_tilde", "eta", "alpha", "beta", "gamma", "delta",
                  paste0("ln_immigration_", 1:4), paste0("transience_", 1:7)),
    estimate = c(lnN0, lambda, sdAdd, sigma, eta, alpha, beta, gamma, delta, lnI, tr)))
  components <- function(r) with(r, data.frame(
    component = c("moult", "juvenile", "tags", "mortality", "reproduction", "delta_prior", "penalties", "total"),
    value = c(LM, LJ, LT, PX, PH, PD, PB, LM + LJ + LT + PX + PH + PD + PB)))
  annual <- function(r) with(r, data.frame(year = years, mortality = M, survival = S, reproduction = H, moulters = pred, juvenile_proportion = predJ))

  point <- modifyList(published, list(sdAdd = .03, p = .35 + .1 * sin(1:K), X = .3 * sin(1:Y), logitH = .2 * cos(1:Y)))
  o <- objective(modifyList(tmbData, list(sumWeight = 0)), point); r <- o$report(o$par)
  labels <- c(parameters(point)$parameter, paste0("resighting_", occasions[-1]), paste0("x_", years), paste0("logit_h_", years))
  save(components(r), "point-components"); save(annual(r), "point-annual")
  save(data.frame(parameter = labels, value = o$par, gradient = c(o$gr(o$par))), "point-gradient")
  perCall <- function(o) { gradient <- o$gr; x <- o$par; sum(system.time(for (i in 1:20000) gradient(x))[1:2]) * 50 }
  overhead <- perCall(objective(modifyList(tmbData, list(idle = 1L)), point))
  cat(sprintf("TMB gradient: %.1f microseconds, after taking out %.1f for R's call\n", perCall(o) - overhead, overhead))

  untagged <- modifyList(tmbData, list(mNew = matrix(0, 0, 1), mOld = matrix(0, 0, 1)))
  fit <- mode(untagged, setdiff(names(published), c("X", "logitH")))
  save(components(fit$report), "published-components"); save(annual(fit$report), "published-annual")

  timed("TMB mode", fit <- mode(tmbData, "sigma"))
  save(components(fit$report), "mode-components"); save(annual(fit$report), "mode-annual"); save(parameters(fit$par), "mode-parameters")

  timed("TMB Laplace", {
    o <- objective(modifyList(tmbData, list(jacobian = 1L)), fit$par, random = c("X", "logitH")); marginal <- minimise(o, NULL)
  })
  save(parameters(o$env$parList(marginal$par)), "laplace-parameters")
}

for (run in intersect(c("stan", "stan-fixed"), args)) {
  suppressMessages(library(rstan))
  compiled <- file.path(build, "stan.rds")
  if (!file.exists(compiled)) timed("Stan compile", saveRDS(stan_model(file.path(here, "integrated.stan"), boost_lib = "/usr/include"), compiled))
  basis <- contr.helmert(Y); basis <- sweep(basis, 2, sqrt(colSums(basis^2)), "/")
  start <- function() list(lnN0 = rnorm(1, 6.8, .1), lambda = .21, sdAdd = .03, freeSigma = array(runif(run == "stan", .05, .1)),
    alpha = .1, beta = .6, gamma = .15, delta = .05, lnI = c(6, 5, 2, 4), tr = c(.1, 1, .6, 2, .05, .05, .7),
    p = rep(.3, K), u = rnorm(Y - 1, 0, .1), h = rep(.51, Y))
  seed <- as.integer(Sys.getenv("SEED", 1)); set.seed(seed); thin <- as.integer(Sys.getenv("THIN", 1))
  cpu <- timed(run, fit <- sampling(readRDS(compiled), chains = 4, warmup = 1000, iter = 1000 + thin * as.integer(Sys.getenv("DRAWS", 1000)),
    data = c(data, list(Y = Y, K = K, nImm = 4, nTr = 7, basis = basis, fixedSigma = if (run == "stan") 0 else .088)),
    thin = thin, control = list(metric = Sys.getenv("METRIC", "diag_e")), init = start, seed = seed, refresh = 0))
  spent <- colSums(get_elapsed_time(fit))
  cat(sprintf("%s: without thinning %.1f s\n", run, cpu * (spent[["warmup"]] + spent[["sample"]] / thin) / sum(spent)))
  draws <- posterior::as_draws_array(as.array(fit, pars = c("lnN0", "lambda", "sdAdd", if (run == "stan") "sigma", "eta", "alpha", "beta", "gamma", "delta", "lnI", "tr", "S")))
  s <- as.data.frame(posterior::summarise_draws(draws, "mean", "sd", "median", "quantile2", "rhat", "ess_bulk", "ess_tail", "mcse_mean"))
  s[-1] <- lapply(s[-1], function(column) as.numeric(unclass(column)))
  s$variable <- c("ln_n0", "lambda", "sigma_add", if (run == "stan") "sigma_tilde", "eta", "alpha", "beta", "gamma", "delta",
                  paste0("ln_immigration_", 1:4), paste0("transience_", 1:7), paste0("survival_", years))
  names(s)[1] <- "parameter"; save(s, if (run == "stan") "posterior" else "posterior-fixed-sigma")
  cat(sprintf("%s: least bulk ESS %.0f, %.1f per cpu s, %d divergent\n", run, min(s$ess_bulk), min(s$ess_bulk) / cpu, get_num_divergent(fit)))
}
