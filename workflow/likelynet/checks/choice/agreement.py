"""Which conclusions hold under another model that forecast about as well."""

from typing import Any

import numpy as np

from likelynet.checks.choice.trial import forecast
from likelynet.checks.study_design import StudyDesign
from likelynet.core.arrays import Floats, evenly, sum_by
from likelynet.posterior import Posterior

_TOP_PAIRS, _TOP_NODES = 20, 5
_MOST_PAIRS, _NETWORKS = 50_000, 100


def _ranks(values: Floats) -> Floats:
    _, place, equal = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(equal) - (equal - 1) / 2)[place]


def _compared(ours: Floats, theirs: Floats, top: int) -> dict[str, Any]:
    """`shared`: how many of our leaders are among theirs, or all but level with their last."""
    top = max(1, min(top, len(ours) // 4))
    bar = 0.99 * np.sort(theirs)[-top]
    varied = np.ptp(ours) > 0 and np.ptp(theirs) > 0
    return {
        "correlation": float(np.corrcoef(_ranks(ours), _ranks(theirs))[0, 1]) if varied else None,
        "top": top,
        "shared": int((theirs[np.argsort(ours)[-top:]] >= bar).sum()),
    }


def _tie_count(posterior: Posterior) -> list[float] | None:
    if posterior.model.settings.get("ties") == "strength":
        return None
    counts = [len(network.source) for network in posterior.sample_networks(_NETWORKS)]
    return np.quantile(counts, [0.025, 0.975]).tolist()


def compare(design: StudyDesign, chosen: Posterior, rival: Posterior) -> dict[str, Any]:
    pairs = design.pairs().listed
    pairs = pairs.take(pairs.possible)
    pairs = pairs.take(evenly(min(len(pairs), _MOST_PAIRS), len(pairs)))
    ours, theirs = (forecast(posterior, design, pairs) for posterior in (chosen, rival))
    ends, seen = np.r_[pairs.source, pairs.target], pairs.nonzero
    totals = [sum_by(ends, np.tile(rates, 2), design.data.size) for rates in (ours, theirs)]
    return {
        "pairs": _compared(ours[seen], theirs[seen], _TOP_PAIRS),
        "nodes": _compared(totals[0], totals[1], _TOP_NODES),
        "ties": [_tie_count(chosen), _tie_count(rival)],
    }
