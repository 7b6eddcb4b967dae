// The population model of docs/population-model.md with its default constants, for a colony that has a moult total,
// a juvenile proportion, a count of pairs and a survey in every year. The annual effects are not centred.
data {
  int Y;
  vector[Y] females;
  vector[Y] cv;
  vector[Y] juveniles;
  vector[Y] pairs;
  vector[Y] prey;
  vector[Y] oiled;
  vector[Y] oil_month;
  vector[Y] chicks_oiled;
  int V;
  int survival_year[V];
  vector[V] survival_estimate;
  vector[V] survival_se;
  int K;
  int period[Y];  // of immigration, or 0
}
transformed data {
  // n_start, lambda, alpha, beta, gamma, delta, sigma_m, eta, sigma_h, sigma_add, sigma_survival, share, sigma_share,
  // rho_share, sigma_count, prey_median, sigma_prey, rho_prey. The 8th, 14th and 18th are logits, with mean 0.
  vector[18] centre = log([females[1], 0.2, 0.2, 0.2, 1.0 / 3, 0.1, 0.3, 1, 0.4, 0.05, 0.3, 0.75, 0.2, 1, 0.1, 0.3, 0.7, 1]');
  vector[18] spread = [1, 0.7, 1, 1, 0.75, 0.75, 0.5, 1, 0.5, 0.75, 0.5, 0.3, 0.5, 1.5, 0.5, 1, 0.5, 1.5]';
  vector[Y] ln_females = log(females);
  vector[Y] ln_juveniles = log(juveniles);
  vector[Y] ln_pairs = log(pairs);
  vector[Y] ln_prey = log(prey);
  vector[Y] moult_variance = square(cv) + square(0.05);
  vector[V] logit_survival = logit(survival_estimate);
  vector[V] survival_variance = square(survival_se ./ (survival_estimate .* (1 - survival_estimate)));
}
parameters {
  vector[18] theta;
  vector[K] ln_immigration;
  vector[Y] x;
  vector[Y] z;
}
model {
  vector[18] p = exp(theta);
  real rho_share = inv_logit(theta[14]);
  real rho_prey = inv_logit(theta[18]);
  real k = exp(-p[2]);
  vector[K] immigration = exp(ln_immigration);
  vector[Y] M = 0.04 + (p[3] + (p[4] - p[3]) * inv_logit((p[5] - prey) / p[6])) .* exp(p[7] * x);
  vector[Y] daughters = 0.9 * inv_logit(theta[8] + p[9] * z) .* exp(-M / 3) .* (1 - chicks_oiled);
  vector[Y] S = exp(-M);
  vector[Y] young;
  vector[Y] older;
  vector[Y] mature;
  real one = p[1] * (1 - k);
  real two = one * k;
  real three = two * k;
  real breeding = p[1] * k ^ 3;  // Ages 4 and 5 have the same rates.
  for (y in 1:Y) {
    young[y] = one;
    older[y] = two + three + breeding;
    mature[y] = breeding;
    if (oiled[y] > 0) {
      S[y] *= 1 - oiled[y] / (exp(-M[y] * oil_month[y] / 12) * (one + older[y]));
      if (S[y] <= 0) reject("A spill killed more birds than there were.");
    }
    breeding = (breeding + three) * S[y];
    three = two * S[y];
    if (period[y] > 0) three += immigration[period[y]];
    two = one * S[y];
    one = daughters[y] * mature[y];
  }

  {  // The drift of the share that breeds is integrated out by a Kalman filter.
    vector[Y] residual = ln_pairs - theta[12] - log(mature) + M / 3;
    vector[Y] whole;
    real stationary = square(p[13]);
    real counting = square(p[15]);
    real persistence = square(rho_share);
    real m = 0;
    real P = stationary;
    for (y in 1:Y) {
      real gain;
      residual[y] -= m;
      whole[y] = P + counting;
      gain = P / whole[y];
      m = rho_share * (m + gain * residual[y]);
      P = stationary + persistence * (gain * counting - stationary);
    }
    target += normal_lpdf(residual | 0, sqrt(whole));
  }
  target += normal_lpdf(theta | centre, spread) + normal_lpdf(ln_immigration | log(0.05 * females[1]), 1.5);
  target += std_normal_lpdf(x) + std_normal_lpdf(z);
  target += normal_lpdf(ln_females | log(0.9 * older) + 11.0 / 12 * log(S), sqrt(moult_variance + square(p[10])));
  target += normal_lpdf(ln_juveniles | log(young ./ (young + older)), 0.1);
  target += normal_lpdf(logit_survival | logit(S[survival_year]), sqrt(survival_variance + square(p[11])));
  target += normal_lpdf(ln_prey[1] | theta[16], p[17]);
  target += normal_lpdf(ln_prey[2:Y] | theta[16] + rho_prey * (ln_prey[1:(Y - 1)] - theta[16]), p[17] * sqrt(1 - square(rho_prey)));
}
