// The default model of counts, with a parameter for each pair.
data {
  int nodes;
  int pairs;
  array[pairs] int source;
  array[pairs] int other;
  array[pairs] int count;
  vector[pairs] exposure;
}
parameters {
  real intercept;
  real<lower=0.001> gregariousness_sd;
  real<lower=0.001> preference_cv;
  vector[nodes] node_effect;
  vector<lower=0>[pairs] preference;
}
model {
  intercept ~ normal(0, 10);
  gregariousness_sd ~ normal(0, 1);
  preference_cv ~ cauchy(0, 1);
  node_effect ~ normal(0, gregariousness_sd);
  preference ~ gamma(inv_square(preference_cv), inv_square(preference_cv));
  count ~ poisson(exposure .* preference .* exp(intercept + node_effect[source] + node_effect[other]));
}
