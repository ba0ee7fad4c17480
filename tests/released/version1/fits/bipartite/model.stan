// The measurements are modelled as binomial successes in trials, with a rate for each edge type,
// and the bipartite network as a random graph.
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
}
parameters {
  real<lower=0, upper=1> beta;
  real<lower=beta, upper=1> alpha;
  real<lower=0, upper=1> rho;
}
model {
  array[T] vector[M] log_mu;  // log P(measurement | edge type)
  array[T] vector[U] log_nu;  // log P(edge type)
  vector[T] type_chance = [beta, alpha]';
  vector[T] log_hit = log(type_chance);
  vector[T] log_miss = log1m(type_chance);
  // Data model: x successes in `effort` trials.
  for (k in 1:T) {
    log_mu[k] = x * log_hit[k] + (effort - x) * log_miss[k];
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
