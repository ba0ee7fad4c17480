"""What the prior learned, in a form that can be read.

The terms overlap, so that one effect says little alone. Those of a kind are taken together.
"""

from typing import Any

import numpy as np

from likelynet.core.arrays import evenly
from likelynet.models.network.learned import KINDS
from likelynet.posterior.learned.states import States

_PAIRS, _NETWORKS = 2000, 200


def lessons(states: States, rng: np.random.Generator) -> list[dict[str, Any]]:
    """For each kind of term: what it adds to the log odds of a tie, less that of any pair."""
    design, prior = states.model.design, states.prior
    terms = prior.network.terms
    kinds = [KINDS.get(term, term) for term in terms]
    within = np.array([[kind == each for each in kinds] for kind in dict.fromkeys(kinds)])
    # Two ends from one compartment, so that few of the pairs are impossible.
    cells = states.evidence.split.cells.kinds.cells()
    keys = cells.propose(np.full(len(cells), _PAIRS / cells.size.sum()), rng)
    others = design.pairs(*np.divmod(np.sort(keys), design.size))
    others, gains = others.take(others.possible), []
    for _, theta, ties in states.some(_NETWORKS if design.size < _PAIRS else _NETWORKS // 4):
        tied = design.pairs(
            *np.divmod(ties[evenly(min(len(ties), _PAIRS), len(ties))], design.size)
        )
        pairs = tied.joined(others)
        changes = prior.sweep(theta, ties, design.keys(pairs.source, pairs.target)).changes
        features = np.vstack([(changes @ prior.columns).T, prior.fixed_features(pairs)[1:]])
        contrast = features[:, : len(tied)].mean(1) - features[:, len(tied) :].mean(1)
        gains.append(within @ (theta["effect"] * contrast))
    lower, upper = np.quantile(gains, [0.025, 0.975], axis=0)
    rows = zip(dict.fromkeys(kinds), np.mean(gains, axis=0), lower, upper, strict=True)
    return [dict(zip(("kind", "mean", "lower", "upper"), row, strict=True)) for row in rows]
