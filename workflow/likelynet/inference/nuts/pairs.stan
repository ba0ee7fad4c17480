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
model {
  array[T] vector[M] log_mu;  // log P(measurement | edge type)
  array[T] vector[U] log_nu;  // log P(edge type)
}
