"""Simulation-based calibration: a truth drawn from the prior ranks uniformly among the draws."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.stats import cramervonmises

from likelynet.core.arrays import Floats, locate
from likelynet.data.pairs.batch import total
from likelynet.models.model import Model
from likelynet.models.parameters.parameter import Theta
from likelynet.posterior import Posterior
from likelynet.posterior.networks import Network


def _quantities(model: Model, theta: Theta, network: Network) -> dict[str, float]:
    """Each shared parameter, the first of each node parameter, and three that involve the data.

    Ranks of parameters alone would be uniform for a fit that ignored the data altogether.
    """
    values: dict[str, float] = {}
    for parameter in model.parameters:
        if parameter.reported:
            elements = zip(parameter.names, np.ravel(theta[parameter.name]), strict=True)
            values |= dict(list(elements)[: None if parameter.owners is None else 1])
    design = model.design
    pairs = design.listed
    assert not design.silent_count, "calibration is for designs that list every pair"
    row = locate(
        design.keys(pairs.source, pairs.target), design.keys(network.source, network.target)
    )
    return values | {
        "log likelihood": model.log_likelihood(theta, pairs).sum(),
        "sum of edge types": network.type.sum(),
        "count on ties": total(pairs.count)[row[0]].sum(),
    }


def ranks(
    posterior: Posterior, theta: Theta, truth: Network, draws: int, rng: np.random.Generator
) -> dict[str, float]:
    """Where each true quantity falls among `draws` spaced draws, as a number between 0 and 1."""
    model = posterior.model
    samples = [
        _quantities(model, posterior.theta(network.draw), network)
        for network in posterior.sample_networks(draws)
    ]
    found = {}
    for name, value in _quantities(model, theta, truth).items():
        drawn = np.array([sample[name] for sample in samples])
        # Spreading the rank over its ties and its step makes it exactly uniform.
        rank = (drawn < value).sum() + rng.random() * ((drawn == value).sum() + 1)
        found[name] = rank / (draws + 1)
    return found


def _p_value(places: Floats) -> float:
    return float(cramervonmises(places, "uniform").pvalue)


def least_uniform(repeats: Sequence[Mapping[str, float]]) -> tuple[str, float]:
    """The test with the smallest p-value, and that value times the number of tests.

    Each quantity has two: of its ranks, for bias, and of their distances from the middle, for
    intervals that are too wide or too narrow.
    """
    tests = {}
    for name in repeats[0]:
        places = np.array([repeat[name] for repeat in repeats])
        tests[f"{name}, location"] = _p_value(places)
        tests[f"{name}, spread"] = _p_value(np.abs(2 * places - 1))
    worst = min(tests, key=tests.__getitem__)
    return worst, min(1.0, tests[worst] * len(tests))
