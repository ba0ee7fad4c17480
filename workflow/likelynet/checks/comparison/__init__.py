"""Which model predicts a left-out pair best, by PSIS-LOO."""
