"""The sampler of `ties: strength`: Metropolis steps on a node or a few shared numbers at once."""
