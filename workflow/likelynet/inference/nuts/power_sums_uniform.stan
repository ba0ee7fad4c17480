data {
  real share;  // 1/2, or 1 if the network is directed
  int absent;  // non-respondents
  int E;  // pairs that are not silent
  array[E] int said_i;  // what each end said, as an index into `factor`
  array[E] int said_j;
  array[E] int quiet_i;  // and where it would point had the pair been silent
  array[E] int quiet_j;
}
model {
  // A pair's odds are the product of a factor from each end: quiet, loud, not asked, impossible.
  real root_odds = exp(0.5 * (log_nu[2, 1] - log_nu[1, 1]));
  vector[R] quiet = root_odds * (1 - alpha) ./ (1 - beta);
  vector[2 * R + 2] factor;  // in slices, as append_row would double CmdStan's time
  factor[1:R] = quiet;
  factor[R + 1:2 * R] = root_odds * alpha ./ beta;
  factor[2 * R + 1] = root_odds;
  factor[2 * R + 2] = 0;

  // As if every pair were silent: the series of log(1 + u[i] u[j]), in power sums of u.
  vector[R] power = quiet;
  for (k in 1:K) {
    real absent_power = root_odds ^ k;
    target += (k % 2 == 1 ? share : -share) / k
              * (square(sum(power) + absent * absent_power)
                 - dot_self(power) - absent * square(absent_power));
    if (k < K) {
      power = power .* quiet;
    }
  }

  // Then correct the pairs that are not.
  target += sum(log((1 + factor[said_i] .* factor[said_j])
                    ./ (1 + factor[quiet_i] .* factor[quiet_j])));
}
