// Multi-age, multi-site survival on an m-array (docs/multistate.md). The model is Murray Christian's.
// Rows of a release block are age-major: row = age * S + site, with age 0, 1, 2.
data {
  int S; int T; int G;                       // sites, years, groups (2 with hand-rearing)
  int trap; int trans;
  int C; int cell[C]; vector[C] count;       // the occupied cells of the stacked probabilities
  matrix[S, T - 1] new_seen; matrix[S, T - 1] new_lost;
  vector[2] stay;                            // fixed share that stays within the study sites (1, 1 unless S = 1)
  real effect_sd;
}
transformed data {
  int B = 3 * S;
  int L = G * (B * S * (T * (T - 1)) / 2 + B * (T - 1));
}
parameters {
  matrix<lower=0, upper=1>[S, T - 1] phi_jv;
  matrix<lower=0, upper=1>[S, T - 1] phi_ad;
  matrix<lower=0, upper=1>[S, T - 1] p_im;   // column t is detection in year t + 1
  matrix<lower=0, upper=1>[S, T - 1] p_ad;
  matrix<lower=0, upper=1>[S * trap, (T - 1) * trap] p_new;
  matrix<lower=0, upper=1>[S * trap, (T - 1) * trap] p_missed;
  matrix<lower=0, upper=1>[S * trans, (T - 1) * trans] resident;
  simplex[S] move_young[S];
  simplex[S] move_adult[S];
  vector[2 * (G - 1)] effect;
}
model {
  vector[L] q;
  matrix[S, S] Y; matrix[S, S] A;
  int at = 0;
  for (i in 1:S) {
    Y[i] = stay[1] * move_young[i]'; A[i] = stay[2] * move_adult[i]';
    if (S > 1) {
      vector[S] a = rep_vector(3.0 / (S - 1), S); vector[S] b = rep_vector(2.0 / (S - 1), S);
      a[i] = 7; b[i] = 8;
      move_young[i] ~ dirichlet(a); move_adult[i] ~ dirichlet(b);
    }
  }
  effect ~ normal(0, effect_sd);
  for (g in 1:G) {
    matrix[S, T - 1] f0 = g == 1 ? phi_jv : inv_logit(logit(phi_jv) + effect[1]);
    matrix[S, T - 1] f1 = g == 1 ? phi_ad : inv_logit(logit(phi_ad) + effect[2]);
    // seen[k, t] and miss[k, t]: one step by a bird of kind k = age 0, age 1, adult just seen, adult missed
    matrix[S, S] seen[4, T - 1]; matrix[S, S] miss[4, T - 1];
    for (t in 1:(T - 1)) {
      matrix[S, S] m0 = diag_pre_multiply(col(f0, t), Y);
      matrix[S, S] m1 = diag_pre_multiply(col(f1, t), Y);
      matrix[S, S] m2 = diag_pre_multiply(col(f1, t), A);
      seen[1, t] = diag_post_multiply(m0, col(p_im, t)); miss[1, t] = m0 - seen[1, t];
      seen[2, t] = diag_post_multiply(m1, trap ? col(p_new, t) : col(p_ad, t)); miss[2, t] = m1 - seen[2, t];
      seen[3, t] = diag_post_multiply(m2, col(p_ad, t)); miss[3, t] = m2 - seen[3, t];
      if (trap) { seen[4, t] = diag_post_multiply(m2, col(p_missed, t)); miss[4, t] = m2 - seen[4, t]; }
      else { seen[4, t] = seen[3, t]; miss[4, t] = miss[3, t]; }
    }
    {
      // Backwards: W[k] holds, side by side, the chances of the next sighting in each later year and site.
      matrix[S, S * (T - 1)] W2; matrix[S, S * (T - 1)] W4;
      for (back in 1:(T - 1)) {
        int t = T - back; int n = S * back;
        matrix[B, n] P; matrix[S, n] U;
        P[, 1:S] = append_row(append_row(seen[1, t], seen[2, t]), seen[3, t]); U[, 1:S] = seen[4, t];
        if (back > 1) {
          P[1:S, (S + 1):n] = miss[1, t] * W2[, 1:(n - S)];
          P[(S + 1):B, (S + 1):n] = append_row(miss[2, t], miss[3, t]) * W4[, 1:(n - S)];
          U[, (S + 1):n] = trap ? miss[4, t] * W4[, 1:(n - S)] : P[(2 * S + 1):B, (S + 1):n];
        }
        W2[, 1:n] = P[(S + 1):(2 * S)]; W4[, 1:n] = U;
        q[(at + 1):(at + B * n)] = to_vector(P); at += B * n;
        q[(at + 1):(at + B)] = 1 - P * rep_vector(1, n); at += B;
        if (trans && g == 1) {
          vector[S] r = col(resident, t);
          target += dot_product(col(new_seen, t), log(r)) + dot_product(col(new_lost, t), log(r .* q[(at - S + 1):at] + 1 - r));
        }
      }
    }
  }
  target += dot_product(count, log(q[cell]));
}
