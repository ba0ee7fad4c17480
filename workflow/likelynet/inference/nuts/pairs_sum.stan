model {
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
