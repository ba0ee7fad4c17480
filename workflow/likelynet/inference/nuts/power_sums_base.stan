data {
  vector[R] reports;  // each reporter's yeses
  vector[R] silences;  // and noes
}
model {
  // The likelihood if there were no ties. Each pair then adds log(1 + its odds of a tie).
  target += dot_product(weight, log_nu[1]) + log_constant;
  target += dot_product(reports, log(beta)) + dot_product(silences, log1m(beta));
}
