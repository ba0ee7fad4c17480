// The measurements are modelled as described in zero_inflated.stan, and the undirected network as a
// random graph.
functions {
  real measurement_lpmf(int x, int k, real exposure, vector lambda, real missed) {
    real recorded = log1m(missed) + poisson_lpmf(x | exposure * lambda[k]);
    return x == 0 ? log_sum_exp(log(missed), recorded) : recorded;
  }
  real measurement_mean(int k, real exposure, vector lambda, real missed) {
    return (1 - missed) * exposure * lambda[k];
  }
  int measurement_rng(int k, real exposure, vector lambda, real missed) {
    return bernoulli_rng(missed) ? 0 : poisson_rng(exposure * lambda[k]);
  }
}
data {
  int n;  // nodes
  int T;  // edge types, the first being no tie
  int U;  // classes of pairs that the model cannot tell apart
  vector[U] weight;  // the pairs in each class
  int S;  // measurements of a pair
  int M;  // S * U: the first measurement of every class, then the second...
  vector[M] x;
  vector[M] effort;  // trials or exposure, and 0 where no measurement was made
  real log_constant;  // the factorials, which no parameter touches
  array[M] int own_x;
}
parameters {
  real<lower=0, upper=1> rho;
  positive_ordered[T] lambda;
  real<lower=0, upper=1> missed;
}
model {
  array[T] vector[M] log_mu;  // log P(measurement | edge type)
  array[T] vector[U] log_nu;  // log P(edge type)
  lambda ~ normal(0, 100);
  missed ~ beta(1, 1);
  for (k in 1:T) {
    for (m in 1:M) {
      log_mu[k, m] = effort[m] > 0 ? measurement_lpmf(own_x[m] | k, effort[m], lambda, missed) : 0;
    }
  }
  // Network model: every pair is a tie with probability rho.
  log_nu[1] = rep_vector(log1m(rho), U);
  log_nu[2] = rep_vector(log(rho), U);
  // Sum each pair's edge type out.
  vector[U] log_marginal;
  for (k in 1:T) {
    vector[U] log_joint = log_nu[k];
    for (slot in 1:S) {
      log_joint += segment(log_mu[k], (slot - 1) * U + 1, U);
    }
    log_marginal = k == 1 ? log_joint : log_sum_exp(log_marginal, log_joint);
  }
  target += dot_product(weight, log_marginal) + log_constant;
}
