"""Do measurements of fresh networks from the network model have the real ones' structure?

Replicates of a network from the posterior inherit its structure from the data, and so cannot tell.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from likelynet.core.arrays import Floats, Ints, distinct, sum_by
from likelynet.core.wording import number
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import PairDesign
from likelynet.models.model import Model

_FEWEST, _MOST, _PAIR_BUDGET = 40, 200, 500_000
#: In a large study the replicates hardly vary, and a miss by less than this share does no harm.
_HARMLESS = 0.1


class _Feature(NamedTuple):
    name: str
    #: What the data have, if too little and if too much; and what follows from too much.
    words: tuple[str, str]
    meaning: str
    #: The metrics that a miss puts in doubt, in words and by name.
    doubted: str
    metrics: tuple[str, ...]


_FEATURES = {
    "triangles": _Feature(
        "the number of triangles",
        ("fewer triangles", "more triangles"),
        "",
        "transitivity, clustering, modularity and path lengths",
        ("transitivity", "clustering", "modularity", "mean_path_length"),
    ),
    "spread": _Feature(
        "the spread of the nodes' totals",
        ("less spread in the nodes' totals", "more spread in the nodes' totals"),
        " Some ties may only reflect which nodes are seen most.",
        "degrees, centralities, degree assortativity and path lengths",
        (
            *("degree", "in_degree", "out_degree", "eigenvector", "betweenness", "nodf"),
            *("degree_assortativity", "mean_path_length", "components", "largest_component"),
        ),
    ),
}


def affordable(design: PairDesign, replicates: int) -> int:
    """How many fresh networks to draw. Fewer than the least would make a band of no use."""
    return max(min(replicates, _MOST, _PAIR_BUDGET // (len(design.stated) + 1)), _FEWEST)


def triangles(size: int, source: Ints, target: Ints) -> int:
    """Directions are ignored."""
    # With each link pointing to its busier end, no hub has many paths of two through it.
    rank = np.argsort(np.argsort(np.bincount(np.r_[source, target], minlength=size)))
    source, target = rank[source], rank[target]
    keys = distinct(np.minimum(source, target) * size + np.maximum(source, target))
    links = sparse.csr_array((np.ones(len(keys)), np.divmod(keys, size)), shape=(size, size))
    return int((links @ links).multiply(links).sum())


def _rates(pairs: PairBatch) -> Floats:
    return total(pairs.count) / total(pairs.effort)


def _statistics(design: PairDesign, pairs: PairBatch, least_rate: float) -> dict[str, float]:
    ends = np.r_[pairs.source, pairs.target]
    totals = sum_by(ends, np.tile(total(pairs.count), 2), design.size)
    if (rows := design.data.rows) is not None:
        centred = [side - side.mean() for side in np.split(totals, [rows])]
        return {"spread": float(np.concatenate(centred).std())}
    links = pairs.take(_rates(pairs) >= least_rate)
    return {"triangles": triangles(design.size, links.source, links.target), "spread": totals.std()}


def _least_rate(design: PairDesign, seen: PairBatch) -> float:
    """Where most pairs were seen, nearly all triangles close, so only the upper half are links."""
    half = design.possible_count // 2
    return float(np.sort(_rates(seen))[-half]) if len(seen) > half > 0 else 0.0


def _doubt(model: Model, feature: _Feature, found: dict[str, float]) -> dict[str, Any]:
    above = bool(found["observed"] > found["mean"])
    caution = f"The data have {feature.words[above]} than the model's own networks give"
    figures = "{}, against {} to {}".format(
        *(number(found[k]) for k in ("observed", "lower", "upper"))
    )
    return {
        "feature": feature.name,
        "text": f"{caution} ({figures}), so do not trust the intervals of {feature.doubted}."
        f"{feature.meaning * above}",
        "advice": " Try `network: learned`." if model.independent_pairs else "",
        "caution": f"{caution}.",
        "metrics": feature.metrics,
    }


def check(model: Model, fresh: Iterable[PairBatch]) -> dict[str, Any]:
    """`structure` and `doubts` for checks.json. `fresh` has each replicate's non-zero pairs."""
    if model.prior_only:
        return {"structure": {}, "doubts": []}
    design = model.design
    seen = design.stated.take(design.stated.nonzero)
    least_rate = _least_rate(design, seen)
    replicates = [_statistics(design, pairs, least_rate) for pairs in fresh]
    structure, doubts = {}, []
    for name, observed in _statistics(design, seen, least_rate).items():
        values = np.array([each[name] for each in replicates], float)
        lower, upper = np.quantile(values, [0.025, 0.975])
        found = {"observed": observed, "mean": values.mean(), "lower": lower, "upper": upper}
        missed = not lower <= observed <= upper
        missed &= abs(observed - values.mean()) > _HARMLESS * values.mean()
        structure[name] = found | {"missed": bool(missed), "replicates": len(values)}
        if missed:
            doubts.append(_doubt(model, _FEATURES[name], found))
    return {"structure": structure, "doubts": doubts}
