# Stan peer. Rscript population.R CACHE.rds STUDY METRIC CHAINS WARMUP TRANSITIONS THIN
# It prints the CPU seconds of sampling, the least bulk ESS, the worst R-hat and the divergences.
a <- commandArgs(TRUE)
suppressMessages(library(rstan))
if (!file.exists(a[1])) {
  saveRDS(stan_model("bench/peers/population.stan", boost_lib = if (dir.exists("/usr/include/boost")) "/usr/include"), a[1])
}
model <- readRDS(a[1])
size <- as.list(setNames(as.integer(a[4:7]), c("chains", "warmup", "transitions", "thin")))

years <- read.csv(file.path(a[2], "artifacts/population-data/data.csv"))
spills <- read.csv(file.path(a[2], "raw-data/oil-spills.csv"))
by_year <- function(values) replace(numeric(nrow(years)), match(spills$year, years$year), values)
published <- which(!is.na(years$survival))
data <- with(years, list(
  Y = nrow(years), females = moulting_females, cv = moult_cv, juveniles = juvenile_proportion, pairs = pairs, prey = prey,
  oiled = females_oiled, oil_month = by_year(spills$time_of_year_months), chicks_oiled = by_year(spills$chick_proportion_killed),
  V = length(published), survival_year = published, survival_estimate = survival[published], survival_se = survival_se[published],
  K = 4, period = findInterval(year, c(1989, 1991, 1994, 1997, 2000)) %% 5
))

# A peer that is another model proves nothing, so it must first give the reference's log density.
point <- read.csv("test/fixtures/population-model/robben-point.csv")
parts <- read.csv("test/fixtures/population-model/robben-point-components.csv")
idle <- suppressMessages(sampling(model, data, chains = 0))
stopifnot(abs(log_prob(idle, point$value) - parts$log_density[parts$component == "total"]) < 1e-6)

# As in demersus, the chains start at the priors' medians, with no annual effects.
start <- function() list(
  theta = log(c(data$females[1], 0.2, 0.2, 0.2, 1 / 3, 0.1, 0.3, 1, 0.4, 0.05, 0.3, 0.75, 0.2, 1, 0.1, 0.3, 0.7, 1)),
  ln_immigration = rep(log(0.05 * data$females[1]), data$K), x = numeric(data$Y), z = numeric(data$Y)
)
cpu <- function() sum(proc.time()[c(1, 2, 4, 5)], na.rm = TRUE)
before <- cpu()
fit <- sampling(model, data,
  chains = size$chains, cores = 1, warmup = size$warmup, iter = size$warmup + size$transitions, thin = size$thin,
  init = start, seed = 1, refresh = 0, control = list(metric = a[3], adapt_delta = 0.93)
)
used <- cpu() - before
draws <- as.array(fit, pars = c("theta", "ln_immigration"))
cat("\nresult", used, min(apply(draws, 3, posterior::ess_bulk)), max(apply(draws, 3, posterior::rhat)), get_num_divergent(fit), "\n")
