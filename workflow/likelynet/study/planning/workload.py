"""The memory and time that a job is given, from the size of its data and the kind of its model."""

import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from likelynet.checks.choice import plan
from likelynet.core.errors import UserError
from likelynet.core.limits import PAIRS_ONE_BY_ONE
from likelynet.core.settings import Settings
from likelynet.core.storage import read_json
from likelynet.models.catalogue import CATALOGUE, entry
from likelynet.study.planning.launching import compiles, runs_stan


class Size(NamedTuple):
    nodes: int
    entries: int


class Needs(NamedTuple):
    megabytes: int
    minutes: int
    #: How long it is likely to take, where `minutes` is a limit that it should never near.
    seconds: float
    #: More memory for a second attempt, for work that a job seldom has to do.
    reserve: int = 0

    def memory_at(self, attempt: int) -> int:
        return attempt * self.megabytes + self.reserve * (attempt > 1)


class _Cost(NamedTuple):
    """Megabytes to start with, then bytes for each entry and for each stored parameter value."""

    base: int
    entry: int
    value: int


_COSTS = {
    "download": _Cost(200, 0, 0),
    "prepare": _Cost(400, 800, 0),
    "compile": _Cost(2500, 600, 0),
    "chain": _Cost(500, 600, 40),
    "trial": _Cost(500, 1000, 24),
    "choose": _Cost(500, 600, 72),
    "merge": _Cost(500, 500, 32),
    "diagnose": _Cost(500, 500, 32),
    "networks": _Cost(500, 1000, 24),
    "check": _Cost(700, 1000, 24),
    "metrics": _Cost(600, 1200, 24),
    "regress": _Cost(1200, 1200, 24),
    "periods": _Cost(1200, 2000, 96),
    "summary": _Cost(200, 0, 0),
    "report": _Cost(900, 1200, 24),
    "compare": _Cost(900, 1500, 24),
    "recovery": _Cost(900, 1500, 64),
}
STAGES = frozenset(_COSTS)
_NUMBA = 300  # megabytes, while it compiles
_TRIAL_ITERATIONS = 4000  # two short chains, and again four times as long
_FITS_OF_A_CHOICE = 16  # it fits longer until the chains converge
_UNKNOWN = Size(2_000, 20_000)  # a file that is still to be downloaded
_BYTES_A_ROW = 10
_MULTIGRAPH_WEIGHT = 8  # its 17 edge types, against the usual two
_PAIR_BYTES = 1200  # the sampler's memory for a pair, where it evaluates them all
_SECONDS_A_TERM = 2e-5  # for one term of the likelihood in one iteration of the sampler
_SECONDS_AN_ENTRY = 1e-3
_LEAST_MINUTES = 10
_FITS_OF_PERIODS = 10  # how many periods there are is not known until they are read
#: The seconds of a job on the smallest data. A job's limit allows for a machine this much slower.
_LEAST_SECONDS = {"compile": 30.0, "report": 5.0, "compare": 3.0}
_USUAL_SECONDS, _MARGIN = 1.5, 10


def recorded_size(results: str, dataset: str) -> Size | None:
    try:
        facts = read_json(Path(results, dataset, "dataset.json"))
    except UserError:
        return None
    return Size(facts["nodes"], facts["entries"])


def size_from_files(dataset: Settings) -> Size:
    """A guess for data that have not been read."""
    if "simulate" in dataset:
        nodes = dataset["simulate"]["nodes"]
        return Size(nodes, dataset["simulate"].get("nominations", 5 * nodes))
    if not os.path.isfile(dataset.get("path", "")):
        return _UNKNOWN
    rows = os.path.getsize(dataset["path"]) // _BYTES_A_ROW
    return Size(max(rows // 5, 100), rows)


def _work(model: Settings, size: Size) -> tuple[int, int]:
    """The values in one draw, and the pairs that the likelihood takes one by one, at most."""
    every_pair = size.nodes**2 // 2 * (1 + model["directed"])
    if "stan" in model:
        return min(size.nodes**2 * model["edge_types"], PAIRS_ONE_BY_ONE), min(
            every_pair, PAIRS_ONE_BY_ONE
        )
    entries = [entry(role, model[role]) for role in CATALOGUE]
    each_node = sum(each.node_parameters for each in entries)
    each_node *= 1 + (model["pooling"] == "partial")
    unknown = any(each.every_pair == "maybe" for each in entries)
    by_node = any(each.every_pair == "yes" for each in entries)
    by_node |= model["data"] == "reporter" and model["network"] == "multigraph"
    dense = (
        by_node or model["likelihood"] == "pairs" or (unknown and every_pair <= PAIRS_ONE_BY_ONE)
    )
    weight = _MULTIGRAPH_WEIGHT if model["network"] == "multigraph" else model["edge_types"] / 2
    pairs = round(min(every_pair, PAIRS_ONE_BY_ONE) * weight) * dense
    return size.nodes * (each_node + (dense and unknown)), pairs


def _candidates(model: Settings) -> list[Settings]:
    """What a model that is yet to be chosen may turn out to be, at its costliest."""
    if not plan.is_automatic(model):
        return [model]
    costliest = {**model, "data": "reporter", "pooling": "partial"}
    return [costliest | own for own in plan.CANDIDATES.values()]


def _iterations(stage: str, sampling: Settings, outputs: Settings) -> int:
    """Of all the chains that a job samples, at most."""
    chain = sampling["warmup"] + sampling["draws"]
    return {
        "chain": chain,
        "recovery": chain * sampling["chains"] * outputs["recovery_repeats"],
        "periods": chain * sampling["chains"] * _FITS_OF_PERIODS,
        "trial": _TRIAL_ITERATIONS,
        "choose": chain * sampling["chains"] * _FITS_OF_A_CHOICE,
    }.get(stage, 0)


def _of_model(
    stage: str, size: Size, model: Settings, sampling: Settings, outputs: Settings
) -> Needs:
    cost, (parameters, pairs) = _COSTS[stage], _work(model, size)
    items, iterations = size.nodes + size.entries, _iterations(stage, sampling, outputs)
    chains = 1 if stage == "chain" else sampling["chains"]
    stored = cost.entry * (items + pairs) + _PAIR_BYTES * pairs * bool(iterations)
    processes = 1 + chains * (stage == "choose")
    megabytes = processes * (cost.base + _NUMBA * (not runs_stan(model)) + stored / 1e6)
    megabytes += cost.value * parameters * sampling["draws"] * chains / 1e6

    terms = parameters + pairs + (size.entries if parameters else 0)
    seconds = _SECONDS_AN_ENTRY * (items + pairs) * bool(cost.entry)
    seconds += _SECONDS_A_TERM * terms * iterations
    # A chain compiles only if it must sample again with a longer sum.
    compiler = _COSTS["compile"].base * compiles(model, sampling)
    return Needs(
        math.ceil(megabytes) + compiler * (stage in ("recovery", "choose")),
        _LEAST_MINUTES + math.ceil(seconds / 60),
        _LEAST_SECONDS.get(stage, _USUAL_SECONDS) + seconds / _MARGIN,
        compiler * (stage == "chain"),
    )


def of_dataset(
    stage: str, size: Size, models: Sequence[Settings], sampling: Settings, outputs: Settings
) -> Needs:
    possible = (each for model in models for each in _candidates(model))
    needs = (_of_model(stage, size, model, sampling, outputs) for model in possible)
    return Needs(*map(max, zip(*needs, strict=True)))


def of_study(datasets: int) -> Needs:
    """The needs of a page or figure that reads only summaries, or the paper's small data."""
    return Needs(1200 + datasets, _LEAST_MINUTES + datasets // 100, _LEAST_SECONDS["report"])
