"""The change in each metric of the whole network."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.settings import Settings
from likelynet.metrics import budget, catalogue, custom
from likelynet.metrics.evaluation import seeded_igraph
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.metrics.uncertainty import summarise
from likelynet.posterior import Posterior
from likelynet.questions.pairs import has_strengths

_MOST_NETWORKS = 400
#: It describes the study, and not the network.
_NOT_OF_THE_NETWORK = "index_correlation"


def _values(posterior: Posterior, outputs: Settings) -> dict[str, Floats]:
    frame = NodeSet.of(posterior.model.design, has_strengths(posterior))
    metrics = catalogue.choose(frame, outputs)
    metrics += map(custom.load, outputs.get("custom_metrics", []))
    example = TieList.of(frame, next(posterior.sample_networks(1)))
    size = frame.size, len(example.source)
    counts = {
        metric: min(
            outputs.get("metric_networks") or budget.affordable(metric, *size), _MOST_NETWORKS
        )
        for metric in metrics
        if metric.name != _NOT_OF_THE_NETWORK
        and not budget.reason_to_skip(metric, *size)
        and not np.ndim(metric.compute(example))
    }
    found: dict[str, list[float]] = {metric.name: [] for metric in counts}
    most = max(counts.values(), default=0)
    for index, network in enumerate(posterior.sample_networks(most) if most else ()):
        ties = TieList.of(frame, network)
        for metric, count in counts.items():
            if index * count % most < count:
                found[metric.name].append(metric.compute(ties))
    return {name: np.array(values, float) for name, values in found.items()}


def changes(fits: Sequence[Posterior], outputs: Settings) -> list[dict[str, Any]]:
    """For each metric: its value `before` and `after`, and the difference with its interval."""
    with seeded_igraph(fits[0].sampling["seed"]):
        earlier, later = (_values(posterior, outputs) for posterior in fits)
    rows = []
    for name in (name for name in earlier if name in later):
        before, after = (values[np.isfinite(values)] for values in (earlier[name], later[name]))
        if len(before) and len(after):
            found = summarise((after - before[:, None]).reshape(-1, 1))
            ends = {key: float(found[key][0]) for key in ("mean", "lower", "upper")}
            rows.append({"metric": name, "before": before.mean(), "after": after.mean(), **ends})
    return rows
