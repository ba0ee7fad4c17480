data {
  int n;  // nodes
  int T;  // edge types: no tie, tie
  int U;  // classes of pairs that the network model cannot tell apart
  vector[U] weight;  // the possible pairs in each class
  int K;  // terms of the series; an even number makes it a lower bound
  real log_constant;
}
model {
  array[T] vector[U] log_nu;  // log P(edge type)
}
