"""Simulated studies with known strengths. They share no code with the model."""

from typing import Any

import numpy as np
from likelynet import inference
from likelynet.core.arrays import Floats, Ints
from likelynet.data.measurements import Measurements
from likelynet.data.occasions import Occasions
from likelynet.data.subsets import regrouped
from likelynet.posterior import Posterior

KINDS = ("counts", "trials", "durations", "counted durations", "proportions", "counted proportions")
Ends = tuple[Ints, Ints]


def fit(data: Measurements, model: dict[str, Any], chains: int = 1, **sampling: int) -> Posterior:
    built = inference.build(data, {"ties": "strength"} | model)
    sampling |= {"chains": chains}
    runs = [inference.run_chain(built, sampling, number + 1) for number in range(chains)]
    return inference.merge(built, runs)


def every_pair(nodes: int, directed: bool = False, rows: int | None = None) -> Ends:
    source, target = np.nonzero(~np.eye(nodes, dtype=bool))
    keep = (source < target) | directed if rows is None else (source < rows) & (target >= rows)
    return source[keep], target[keep]


def _bouts(
    rate: Floats,
    length: Floats,
    shape: float,
    effort: Floats,
    share: bool,
    rng: np.random.Generator,
) -> tuple[Floats, Ints]:
    """Total time and bouts. With `share`, time together is taken from the effort."""
    left, time, bouts = effort.astype(float), np.zeros(len(rate)), np.zeros(len(rate), np.int64)
    while (left > 0).any():
        left -= rng.exponential(1 / np.maximum(rate, 1e-300))
        lasts = rng.gamma(shape, length / shape) * (left > 0)
        bouts += left > 0
        time += np.minimum(lasts, left.clip(0)) if share else lasts
        left -= lasts * share
    return time, bouts


def measured(
    kind: str,
    nodes: int,
    ends: Ends,
    rate: Floats,
    effort: Floats,
    rng: np.random.Generator,
    length: Any = 1.0,
    bout_shape: float = 1.0,
    **more: Any,
) -> tuple[Measurements, Floats]:
    """The data and the true strengths. `rate` is of events or bouts, or the chance in a trial."""
    truth, length = rate, np.broadcast_to(length, len(rate))
    if kind == "trials":
        more["trials"] = effort.astype(np.int64)
        count: Any = rng.binomial(more["trials"], rate)
    elif kind == "counts":
        count, more["exposure"] = rng.poisson(rate * effort), effort
    else:
        share = "proportions" in kind
        count, bouts = _bouts(rate, length, bout_shape, effort, share, rng)
        truth = rate * length / (1 + share * rate * length)
        more |= {"exposure": effort, "measure": "proportion" if share else "duration"}
        more["bouts"] = bouts if "counted" in kind else None
    more = {"ordered": False, "unlisted_observed": False} | more
    labels, observed = tuple(map(str, range(nodes))), np.ones(len(count), bool)
    return Measurements(labels, *ends, count, observed, **more), truth


def preferences(truth: str, ends: Ends, rng: np.random.Generator) -> Floats:
    """With mean 1. In `clans`, a pair within one of five is ten times as strong as the others."""
    size = len(ends[0])
    if truth == "log-normal":
        return rng.lognormal(-0.5, 1, size)
    if truth == "gamma":
        return rng.exponential(1, size)
    return np.where(ends[0] % 5 == ends[1] % 5, 10, 1) / 2.8


def rates(nodes: int, ends: Ends, truth: str, rng: np.random.Generator) -> Floats:
    """With mean 1, and log-normal gregariousness."""
    gregariousness = rng.lognormal(0, 0.5, nodes)
    rate = gregariousness[ends[0]] * gregariousness[ends[1]] * preferences(truth, ends, rng)
    return rate / rate.mean()


class Flocks:
    """Each group forms around one animal, whom the others join by their liking and its size."""

    def __init__(self, nodes: int, mean_size: float, truth: str, rng: np.random.Generator) -> None:
        self.ends, self.rng = every_pair(nodes), rng
        self.common = rng.lognormal(0, 0.6, nodes)
        liking = np.zeros((nodes, nodes))
        liking[self.ends] = 1 if truth == "none" else preferences(truth, self.ends, rng)
        liking = (liking + liking.T) * self.common
        self.joining = (mean_size - 1) * liking / liking.sum(1, keepdims=True)

    def table(self, groups: int) -> np.ndarray:
        """[groups, nodes]. The sizes vary widely, as those of real flocks do."""
        leader = self.rng.choice(len(self.common), groups, p=self.common / self.common.sum())
        pull = self.rng.gamma(2, 0.5, (groups, 1)) * self.joining[leader]
        table = self.rng.exponential(1, pull.shape) < pull
        table[np.arange(groups), leader] = True
        return table

    def true_index(self) -> Floats:
        table = self.table(60_000).astype(np.float32)
        both, seen = (table.T @ table)[self.ends], table.sum(0)
        return both / (seen[self.ends[0]] + seen[self.ends[1]] - both)

    def study(self, groups: int) -> Measurements:
        group, member = self.table(groups).nonzero()
        occasions = Occasions("groups", np.zeros(groups, np.int64), ("",), None, group, member)
        labels, none = tuple(map(str, range(len(self.common)))), np.zeros(0, np.int64)
        empty = Measurements(labels, none, none, none, none > 0, False, occasions=occasions)
        return regrouped(empty, group, member)


def row(*cells: Any) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))
