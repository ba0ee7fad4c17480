"""How much twice the effort would narrow the main intervals, and who would repay it most.

Each sampled network is measured again. The share of a quantity's variance that the new data explain
is what its posterior would lose.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, evenly
from likelynet.core.randomness import stream
from likelynet.posterior import Posterior
from likelynet.posterior.networks import Networks
from likelynet.questions.effort.updates import StrengthUpdates, TieUpdates, Update, Updates
from likelynet.questions.pairs import Chosen, FittedPairs, has_strengths

#: Past this many pairs, only those that the data list are considered.
_EVERY_PAIR = 150_000
#: The networks that are measured again hold about this many pairs between them.
_WORK, _FEWEST, _MOST = 2_000_000, 60, 400
_FEWEST_STORED, _LISTED, _MOST_FOR_TRIANGLES = 20, 10, 600
#: Twice the groups narrow no more than this, since the pairs in one group are not independent.
_BY_THE_SQUARE_ROOT = 1 - 0.5**0.5

#: From an update: a quantity's true value, then what the new data suggest of it.
Quantity = Callable[[Update], list[Any]]


def _transitivity(pairs: FittedPairs, chance: Floats) -> float:
    none = np.ones((pairs.design.size,) * 2, np.float32)
    none[pairs.batch.source, pairs.batch.target] = 1 - chance
    ties = 1 - none * none.T
    paths = ties @ ties
    return float((paths * ties).sum() / max(paths.sum() - paths.trace(), 1e-9))


def _differentiation(update: Update) -> list[float]:
    squares = (update.mean**2 + update.variance).mean() / update.mean.mean() ** 2
    return [update.true.std() / update.true.mean(), np.sqrt(max(squares - 1, 0))]


def _summed(add: Callable[[Floats], Any], update: Update) -> list[Any]:
    return [add(values) for values in (update.true, update.mean, update.measured)]


def _quantities(pairs: FittedPairs, complete: bool) -> dict[str, Quantity]:
    weighted, design = has_strengths(pairs.posterior), pairs.design
    found: dict[str, Quantity] = {
        "mean_strength" if weighted else "edges": partial(_summed, np.sum),
        "degree": partial(_summed, pairs.by_node),
    }
    if complete and weighted:
        found["social_differentiation"] = _differentiation
    elif complete and design.data.rows is None and design.size <= _MOST_FOR_TRIANGLES:
        found["transitivity"] = lambda u: [_transitivity(pairs, v) for v in (u.true, u.mean)]
    return found


def _narrowing(values: Floats) -> float:
    """From [networks, the truth and its predictors, quantities]. NaN if nothing is in doubt."""
    centred = (values - values.mean(0)).transpose(2, 0, 1)
    true, known = centred[..., :1], centred[..., 1:]
    known = known / known.std(1, keepdims=True).clip(1e-300)
    left = true - known @ (np.linalg.pinv(known) @ true)
    before = true.std(1, ddof=1).sum()
    after = left.std(1, ddof=values.shape[1]).sum()
    return max(1 - after / before, 0) if before > 1e-9 * np.abs(values[:, 0]).max() else np.nan


def _best(updates: Updates, gains: Floats) -> dict[str, list[dict[str, Any]]]:
    pairs, labels = updates.pairs, updates.pairs.design.data.labels
    nodes, batch = pairs.by_node(gains), pairs.batch
    leading = [np.argsort(-each, kind="stable")[:_LISTED] for each in (nodes, gains)]
    return {
        "nodes": [
            {
                "node": labels[n],
                "times_average": nodes[n] / nodes.mean(),
                "effort": pairs.watched[n],
            }
            for n in leading[0]
            if nodes[n] > 0
        ],
        "pairs": [
            {"source": labels[batch.source[p]], "target": labels[batch.target[p]]}
            | {"times_average": gains[p] / gains.mean(), "effort": pairs.effort[p]}
            | {"estimate": updates.mean[p]}
            for p in leading[1]
            if gains[p] > 0
        ],
    }


def forecast(posterior: Posterior, networks: Networks) -> dict[str, Any] | None:
    """None if the model cannot simulate measurements, or the networks are too few."""
    model, weighted = posterior.model, has_strengths(posterior)
    if model.whole_program or model.prior_only or len(networks) < _FEWEST_STORED:
        return None
    complete, chosen = model.design.possible_count <= _EVERY_PAIR, None
    if not complete:
        listed = model.design.listed.take(model.design.listed.possible)
        chosen = Chosen(listed.source, listed.target, np.ones(len(listed)))
    pairs, rng = FittedPairs(posterior, chosen=chosen), stream(posterior.sampling["seed"], "effort")
    updates = (StrengthUpdates if weighted else TieUpdates)(pairs, networks)
    count = min(int(np.clip(_WORK / pairs.batch.count.size, _FEWEST, _MOST)), len(networks))
    used, quantities = (
        [networks[i] for i in evenly(count, len(networks))],
        _quantities(pairs, complete),
    )
    values: dict[str, list] = {name: [] for name in quantities}
    left = np.zeros(len(pairs.batch))
    for network in used:
        update = updates.again(network, rng)
        left += update.variance / count
        for name, quantity in quantities.items():
            values[name].append(quantity(update))
    narrowing = {n: _narrowing(np.atleast_3d(np.array(v, float))) for n, v in values.items()}
    narrowing["pair"] = 1 - np.sqrt(left).sum() / np.sqrt(updates.variance).sum()
    if weighted and pairs.sightings is not None:
        narrowing = {name: min(share, _BY_THE_SQUARE_ROOT) for name, share in narrowing.items()}
    # Where every sampled network is the same, the only variance is that of the smoothing.
    settled = not np.isfinite(narrowing["degree"])
    return {
        "settled": settled,
        "narrowing": {n: share for n, share in narrowing.items() if np.isfinite(share)},
        "every_pair": complete,
        "in_groups": pairs.sightings is not None,
        "median_effort": np.median(pairs.watched),
        **_best(updates, updates.gains(used[::2], rng) * (not settled)),
    }
