"""Which groups exist: a consensus over sampled networks, tested against the degrees alone."""
