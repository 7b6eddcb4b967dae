# JAGS peer for docs/trends.md. Rscript trends.R COUNTS.csv GENERATION FORM GLM CHAINS BURN DRAWS
# FORM: "levels" samples the log levels, "steps" the yearly deviations, and "shifted" the deviations with -sigma^2/2 inside each step (as the authors ran it). GLM: 1 loads JAGS's block samplers.
# Projection and totals are done outside JAGS, which spares it work. Compiling and burn-in are timed; post-processing is not.
a <- commandArgs(TRUE); suppressMessages(library(rjags)); if (a[4] == "1") load.module("glm", quiet = TRUE)
y <- log(as.matrix(read.csv(a[1])[, -1])); G <- round(as.numeric(a[2])); G3 <- round(3 * as.numeric(a[2])); n <- nrow(y); C <- ncol(y)
chains <- as.integer(a[5]); burn <- as.integer(a[6]); draws <- as.integer(a[7]); o <- which(is.finite(y), arr.ind = TRUE)
step <- switch(a[3], levels = "x[t, i] ~ dnorm(x[t - 1, i] + d[i], process)",
  steps = "e[t - 1, i] ~ dnorm(0, process)\n x[t, i] <- x[t - 1, i] + d[i] + e[t - 1, i]",
  shifted = "e[t - 1, i] ~ dnorm(0, process)\n x[t, i] <- x[t - 1, i] + r[i] + e[t - 1, i] - 0.5 / process")
drift <- if (a[3] == "shifted") "r[i] ~ dnorm(0, 0.001); d[i] <- r[i] - 0.5 / process" else "d[i] ~ dnorm(-0.5 / process, 0.001)"
text <- paste("model {
  process ~ dgamma(0.001, 0.001); extra ~ dgamma(0.001, 0.001)
  zero ~ dnorm(max(0, -0.5 * log(process)), 25)
  precision <- 1 / (0.0225 + 1 / extra)
  for (i in 1:C) {
    ", drift, "; x[1, i] ~ dnorm(first[i], 4)
    for (t in 2:n) {", step, "}
  }
  for (k in 1:K) { y[k] ~ dnorm(x[year[k], colony[k]], precision) }
}")
filled <- apply(y, 2, function(z) approx(seq_len(n), z, seq_len(n), rule = 2)$y)
inits <- lapply(seq_len(chains), function(k) c(list(process = 4, extra = 100, .RNG.name = "base::Mersenne-Twister", .RNG.seed = k),
  if (a[3] == "shifted") list(r = rep(0.125, C)) else list(d = rep(0, C)),
  if (a[3] == "levels") list(x = filled) else list(e = apply(filled, 2, diff))))
cpu <- function() sum(proc.time()[1:2]); t0 <- cpu()
m <- jags.model(textConnection(text), list(y = y[o], year = o[, 1], colony = o[, 2], K = nrow(o), n = n, C = C, zero = 0,
  first = apply(y, 2, function(z) z[is.finite(z)][1])), inits, chains, n.adapt = 0, quiet = TRUE)
invisible(adapt(m, burn %/% 2, end.adaptation = TRUE, progress.bar = "none")); update(m, burn - burn %/% 2, progress.bar = "none")
s <- jags.samples(m, c("x", "d", "process", "extra"), draws, progress.bar = "none"); used <- cpu() - t0
set.seed(1); N <- draws * chains; x <- array(s$x, c(n, C, N)); x <- lapply(seq_len(n), function(t) x[t, , ]); k <- min(G, n)
rate <- (x[[n]] - x[[n - k + 1]] + matrix(s$d, C) + rnorm(C * N, 0, .01)) / k; top <- do.call(pmax, x) - rnorm(C * N, log(.25), .1)
for (t in n + seq_len(max(G3 + 2 - n, 1))) x[[t]] <- x[[t - 1]] + rate * (1 - exp(10 * (x[[t - 1]] - top)))
total <- sapply(x, function(z) colSums(exp(z - apply(z, 1, var) / 2))); T <- length(x)
change <- 100 * (apply(total[, T - 2:0], 1, median) / apply(total[, T - G3 + -1:1], 1, median) - 1)
ess <- sapply(list(change, s$process, s$extra), function(z) posterior::ess_bulk(matrix(z, draws))); q <- quantile(change, c(.5, .025, .975))
cat(sprintf("%s,%s,%d,%d,%d,%.1f,%.2f,%.2f,%.2f,%.4f,%.0f,%.0f,%.0f,%.1f,%.1f\n", a[3], a[4], chains, burn, draws, used, q[1], q[2], q[3],
  median(s$process^-.5), ess[1], ess[2], ess[3], ess[1] / used, min(ess) / used))
