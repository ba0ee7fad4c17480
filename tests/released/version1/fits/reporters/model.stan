// The measurements are modelled as reports with a true-positive and a false-positive rate for each
// reporter, and the undirected network as a block model with groups by 'class'.
functions {
  // The sum of `values` over each range from start to stop - 1.
  vector by_kind(vector values, array[] int start, array[] int stop) {
    vector[rows(values) + 1] before = append_row(0, cumulative_sum(values));
    return before[stop] - before[start];
  }
}
data {
  int n;  // nodes
  int T;  // edge types: no tie, tie
  int U;  // classes of pairs that the network model cannot tell apart
  vector[U] weight;  // the possible pairs in each class
  int K;  // terms of the series; an even number makes it a lower bound
  real log_constant;
  int R;  // reporters
  array[U] int pair_block;
  vector[R] reports;  // each reporter's yeses
  vector[R] silences;  // and noes
  int V;  // states: a reporter with a number of yeses and of noes about one pair
  array[V] int state_reporter;
  vector[V] state_yes;
  vector[V] state_no;
  int E;  // possible pairs taken one by one: their class, and the state of each end
  array[E] int said_class;
  array[E] int said_i;
  array[E] int said_j;
  int C;  // kinds of node; with the nodes sorted by kind, each is a range
  array[C] int kind_start;
  array[C] int kind_stop;
  array[n] int quiet_out;  // each node's state as the source of a silent pair
  array[n] int quiet_in;  // and as its target
  int B;  // cells: all the pairs from one kind to another
  array[B] int cell_from;
  array[B] int cell_to;
  array[B] int cell_class;
  vector[B] cell_share;  // 1/2 where the product of two sums meets each pair twice
  vector[B] cell_own;  // 1 where it meets each node with itself
  int F;  // pairs of the cells that are not silent after all
  array[F] int quiet_class;
  array[F] int quiet_i;
  array[F] int quiet_j;
}
parameters {
  vector[14] alpha_raw;
  vector[14] beta_raw;
  vector<lower=0, upper=1>[3] omega;
}
transformed parameters {
  vector[14] alpha = 0.5 + 0.5 * Phi(alpha_raw);
  vector[14] beta_raw_soft = log1p_exp(beta_raw);
  vector[14] beta = 0.5 * -expm1(beta_raw_soft / -6);
}
model {
  // The Jacobian from alpha_raw to alpha.
  target += std_normal_lpdf(alpha_raw) + 14 * log(0.5);
  // The Jacobian from beta_raw to beta.
  target += sum(beta_raw) - (1 + inv(6)) * sum(beta_raw_soft) - 14 * log(6) + 14 * log(0.5);
  array[T] vector[U] log_nu;  // log P(edge type)
  // Network model: a pair is a tie with the probability of its two groups.
  log_nu[1] = log1m(omega)[pair_block];
  log_nu[2] = log(omega)[pair_block];
  // The likelihood if there were no ties. Each pair then adds log(1 + its odds of a tie).
  target += dot_product(weight, log_nu[1]) + log_constant;
  target += dot_product(reports, log(beta)) + dot_product(silences, log1m(beta));
  // A pair's odds are its prior odds times a factor from each end.
  vector[U] log_odds = log_nu[2] - log_nu[1];
  vector[V] log_factor = state_yes .* log(alpha ./ beta)[state_reporter]
                         + state_no .* log((1 - alpha) ./ (1 - beta))[state_reporter];
  target += sum(log1p_exp(log_odds[said_class] + log_factor[said_i] + log_factor[said_j]));
  // The cells, as if silent: the series of log(1 + odds u[i] u[j]), in power sums of u by kind.
  if (B > 0) {
    vector[U] odds = exp(log_odds);
    vector[n] u_out = exp(log_factor[quiet_out]);
    vector[n] u_in = exp(log_factor[quiet_in]);
    vector[n] power_out = u_out;
    vector[n] power_in = u_in;
    vector[B] power_odds = cell_share;
    for (k in 1:K) {
      vector[C] sum_out = by_kind(power_out, kind_start, kind_stop);
      vector[C] sum_in = by_kind(power_in, kind_start, kind_stop);
      vector[C] sum_own = by_kind(power_out .* power_in, kind_start, kind_stop);
      power_odds = power_odds .* odds[cell_class];
      target += (k % 2 == 1 ? 1.0 : -1.0) / k
                * dot_product(power_odds, sum_out[cell_from] .* sum_in[cell_to]
                                          - cell_own .* sum_own[cell_from]);
      power_out = power_out .* u_out;
      power_in = power_in .* u_in;
    }
    if (F > 0) {
      target += -sum(log1p(odds[quiet_class] .* u_out[quiet_i] .* u_in[quiet_j]));
    }
  }
}
