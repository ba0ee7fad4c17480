"""One model's leave-one-out score for each of some pairs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from likelynet.checks import arviz_bridge
from likelynet.core.arrays import Floats, Ints, evenly
from likelynet.models.strength.model import StrengthModel
from likelynet.posterior import Posterior
from likelynet.posterior.estimators import effective_size_of_mean

#: The most log likelihoods held at once. It also decides when draws are thinned.
CELLS_AT_ONCE = 4_000_000
FEWEST_THINNED_DRAWS = 1000
_ELEMENTS_PER_VARIABLE = 200


@dataclass(frozen=True)
class Pointwise:
    """Arrays over the pairs. A pair that was not measured scores 0, with no Pareto k."""

    elpd: Floats
    p_loo: Floats
    pareto_k: Floats
    draws: int


def _efficiency(posterior: Posterior, used: int) -> float:
    """Effective draws per draw used, as `arviz.loo` takes it: the mean over the parameters."""
    chains, length = posterior.statistics["lp"].shape
    if chains == 1 or length < 4:
        return 1
    sizes, elements = [], []
    for draws in posterior.variables.values():
        flat = draws.reshape(chains, length, -1)
        if width := flat.shape[2]:
            some = evenly(min(width, _ELEMENTS_PER_VARIABLE), width)
            sizes.append(effective_size_of_mean(flat[:, :, some]).mean())
            elements.append(width)
    efficiency = float(np.average(sizes, weights=elements)) / used
    return efficiency if used == posterior.size else min(efficiency, 1)


def leave_one_out(posterior: Posterior, source: Ints, target: Ints) -> Pointwise:
    model = posterior.model
    pairs = model.design.pairs(source, target)
    measured = np.flatnonzero(pairs.observed)
    pairs = pairs.take(measured)
    first, member = model.classes(pairs)
    count = min(posterior.size, max(FEWEST_THINNED_DRAWS, CELLS_AT_ONCE // max(len(first), 1)))
    draws = evenly(count, posterior.size).tolist()
    efficiency = _efficiency(posterior, count)
    by_class = np.empty((3, len(first)))
    step = max(1, CELLS_AT_ONCE // count)
    for start in range(0, len(first), step):
        chunk: Any = pairs.take(first[start : start + step])
        if isinstance(model, StrengthModel):
            chunk = model.dyads(chunk)  # once, and not for each draw
        log_likelihood = np.stack(
            [model.log_likelihood(posterior.theta(draw), chunk) for draw in draws], axis=1
        )
        by_class[:, start : start + step] = arviz_bridge.psis_loo(log_likelihood, efficiency)
    by_pair = np.zeros((3, len(source)))
    by_pair[2] = np.nan
    by_pair[:, measured] = by_class[:, member]
    return Pointwise(by_pair[0], by_pair[1], by_pair[2], count)


def plug_in(posterior: Posterior, source: Ints, target: Ints) -> Floats:
    """The log likelihood at the posterior mean: a rough score, at the cost of a single draw."""
    model = posterior.model
    pairs = model.design.pairs(source, target)
    mean = {name: draws.mean((0, 1), dtype=float) for name, draws in posterior.variables.items()}
    with np.errstate(all="ignore"):
        rough = model.log_likelihood(mean, pairs)
    return np.where(np.isfinite(rough), rough, 0)
