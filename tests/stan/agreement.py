import numpy as np


def mean_and_error(draws, batches=40):
    """By batch means, of draws laid out as [chain, draw, ...]."""
    means = draws.reshape(batches, -1, *draws.shape[2:]).mean(axis=1)
    return means.mean(axis=0), means.std(axis=0, ddof=1) / np.sqrt(batches)


def assert_agree(compiled, interpreted):
    """Two posteriors, one of each engine, have the same means within Monte Carlo error."""
    assert [each.chains[0]["engine"] for each in (compiled, interpreted)] == ["cmdstan", "stanli"]
    assert compiled.variables.keys() == interpreted.variables.keys()
    assert compiled.statistics.keys() == interpreted.statistics.keys()
    for name in compiled.variables:
        ours, our_error = mean_and_error(compiled.variables[name])
        theirs, their_error = mean_and_error(interpreted.variables[name])
        np.testing.assert_array_less(abs(ours - theirs), 5 * np.hypot(our_error, their_error))
