// Poisson counts on a random graph, pair by pair, in the convention of the paper's authors.
data {
  int n;
  array[n, n] int X;
}
parameters {
  positive_ordered[2] rates;
  real<lower=0, upper=1> rho;
}
model {
  rates ~ normal(0, 100);
  for (i in 1:n) {
    for (j in i + 1:n) {
      target += log_mix(rho, poisson_lpmf(X[i, j] | rates[2]), poisson_lpmf(X[i, j] | rates[1]));
    }
  }
}
generated quantities {
  matrix[n, n] Q = rep_matrix(0, n, n);
  for (i in 1:n) {
    for (j in i + 1:n) {
      Q[i, j] = inv_logit(logit(rho) + poisson_lpmf(X[i, j] | rates[2])
                          - poisson_lpmf(X[i, j] | rates[1]));
      Q[j, i] = Q[i, j];
    }
  }
}
