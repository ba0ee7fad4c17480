"""The rows and columns of edges.csv, and ties.json, for any model with edge types."""

from collections.abc import Callable
from typing import Any

import numpy as np

from likelynet.core.arrays import Bools, Floats, locate
from likelynet.data.pairs.batch import PairBatch, total
from likelynet.data.pairs.design import SMALL, PairDesign
from likelynet.models.model import Model

#: In a large network, a silent pair gets a row if a tie is likelier than this.
LEAST_LISTED = 0.01


def deserve_rows(design: PairDesign, pairs: PairBatch, probability: Floats) -> Bools:
    """In a large network: the pairs that were seen, were masked, or may well be ties."""
    stated = design.keys(design.stated.source, design.stated.target)
    masked = ~pairs.observed & locate(stated, design.keys(pairs.source, pairs.target))[1]
    return pairs.nonzero | masked | (probability > LEAST_LISTED)


def edge_columns(
    model: Model, pairs: PairBatch, probabilities: Floats, predicted: Floats
) -> dict[str, Any]:
    labels = np.array(model.measurements.labels, object)
    undefined = np.where(pairs.observed, 0, np.nan)
    observed, expected = total(pairs.count) + undefined, predicted + undefined
    status = np.array(["impossible", "unobserved", "observed"], object)
    shown = model.types
    if model.network.copies:
        shown = int(np.flatnonzero(probabilities.max(1, initial=0) > 1e-9).max(initial=1)) + 1
    return {
        "source": labels[pairs.source],
        "target": labels[pairs.target],
        "observed": observed,
        "probability": np.minimum(probabilities[1:].sum(0), 1),
        "predicted": expected,
        "residual": expected - observed,
        "status": status[pairs.possible.astype(int) + pairs.observed],
        **{f"probability_{k}": probabilities[k] for k in range(shown)},
        "effort": total(pairs.effort),
        "reports": (pairs.count > 0).sum(1),
    }


def tie_summary(
    model: Model, expected: float, count: Callable[[Callable[[Floats], Bools]], int], listed: bool
) -> dict[str, Any]:
    """`count` gives the number of pairs of whose probability something holds."""
    return {
        "nodes": model.design.size,
        "possible_pairs": model.design.possible_count,
        "expected_edges": expected,
        "likely_edges": count(lambda chance: chance > 0.5),
        "doubtful_pairs": count(lambda chance: (chance >= 0.1) & (chance <= 0.9)),
        "directed": model.directed,
        "rows": model.measurements.rows,
        "edge_types": model.types,
        "edges_complete": model.design.pair_count <= SMALL,
        "silent_pairs_listed": listed,
    }
