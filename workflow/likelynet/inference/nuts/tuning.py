"""Sampler settings that suit a model's size.

They are chosen before sampling. Running again only the chains that turned out badly would keep
the ones that missed the posterior's difficult parts.
"""

from likelynet.models.likelihood.choice import likelihood_of
from likelynet.models.model import Model

_MOST_THINNING = 5
#: Up to this many terms of the likelihood, care costs seconds.
_SMALL = 1000


def _terms(model: Model) -> int:
    pairs, _ = likelihood_of(model).observed_classes
    return max(pairs.count.size * model.types, 1)


def _has_ridge(model: Model) -> bool:
    """Two reports of a pair leave pooled rates to trade with the density, which is slow to mix."""
    return model.settings["pooling"] == "partial" and model.design.stated.effort.sum(1).max() <= 2


def default_thinning(model: Model) -> int:
    pair_types = max(len(likelihood_of(model).observed_classes[1]) * model.types, 1)
    # Dispersion leaves a ridge toward a network with no ties, which chains visit seldom and long.
    if model.data.mimics and not model.data.by_node:
        return 10 if pair_types <= 2 * _SMALL else 4
    if _has_ridge(model) and model.design.size <= 3000:
        return min(max(2000 // model.design.size, 3), 8)
    least = 2 if model.settings["pooling"] == "partial" else 1
    return min(max(2 * _SMALL // pair_types, least), _MOST_THINNING)


def default_delta(model: Model) -> float:
    if _has_ridge(model) and model.design.size < 400:
        return 0.95
    return 0.95 if _terms(model) <= _SMALL and likelihood_of(model).name == "pairs" else 0.8
