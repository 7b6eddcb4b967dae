# Stan peer. Rscript multistate.R MODEL.stan CACHE.rds [DATA.json OUT.csv CHAINS WARMUP DRAWS]
# The suite writes DATA.json. With two arguments it only compiles.
a <- commandArgs(TRUE); suppressMessages(library(rstan))
if (!file.exists(a[2])) saveRDS(stan_model(a[1], boost_lib = if (dir.exists("/usr/include/boost")) "/usr/include"), a[2])
if (length(a) == 2) quit()
model <- readRDS(a[2]); d <- jsonlite::fromJSON(a[3]); chains <- as.integer(a[5]); warm <- as.integer(a[6]); n <- as.integer(a[7])
sites <- d$sites; first <- d$first_year; d$sites <- NULL
cpu <- function() sum(proc.time()[c(1, 2, 4, 5)], na.rm = TRUE); t0 <- cpu()
fit <- sampling(model, d, chains = chains, cores = 1, warmup = warm, iter = warm + n, seed = 1, refresh = 0)
used <- cpu() - t0
x <- as.array(fit); x <- x[, , dimnames(x)[[3]] != "lp__" & apply(x, 3, sd) > 0, drop = FALSE]
rows <- do.call(rbind, lapply(dimnames(x)[[3]], function(v) {
  name <- sub("\\[.*", "", v); k <- as.integer(strsplit(gsub(".*\\[|\\]", "", v), ",")[[1]]); z <- x[, , v]
  move <- grepl("^move", name); eff <- name == "effect"
  data.frame(parameter = if (eff) c("hand_reared_jv", "hand_reared_ad")[k] else name, site = if (eff) "" else sites[k[1]],
    to = if (move) sites[k[2]] else "", year = if (move || eff) NA else first + k[2] - 1 + grepl("^p_", name),
    mean = round(mean(z), 5), sd = round(sd(z), 5), q05 = round(quantile(z, .05), 5), q95 = round(quantile(z, .95), 5),
    mcse = round(posterior::mcse_mean(z), 5), ess_bulk = round(posterior::ess_bulk(z)), rhat = round(posterior::rhat(z), 4))
}))
write.csv(rows, a[4], row.names = FALSE, quote = FALSE, na = "")
cat(sprintf("%s: cpu %.1f s, least bulk ESS %d, %.1f per CPU s, worst rhat %.3f, divergent %d, leapfrogs %d\n", basename(a[4]), used, min(rows$ess_bulk),
  min(rows$ess_bulk) / used, max(rows$rhat), get_num_divergent(fit), sum(sapply(get_sampler_params(fit), function(p) sum(p[, "n_leapfrog__"])))))
