"""Real networks as the truth, and noisy measurements planted on them."""

import subprocess
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import igraph
import numpy as np
from inputs import community
from likelynet.core.arrays import Ints
from likelynet.data.measurements import Measurements

PEER = Path(__file__).parent / "baselines/graph_tool_peer.py"
#: A number is a community of Add Health. The others come with graph-tool.
DESIGNED_ON: tuple[str, ...] = (
    "dolphins",
    "football",
    "polbooks",
    "lesmis",
    "adjnoun",
    "8",
    "celegansneural",
)
DESIGNED_ON += ("karate", "serengeti-foodweb", "6")
KEPT_ASIDE = ("netscience", "63", "70")
TRIALS, SHOWS, FALSE_SHARE = 3, 0.45, 0.09


@dataclass(frozen=True)
class Truth:
    name: str
    size: int
    #: source * size + target, with source < target.
    ties: Ints

    def matrix(self) -> np.ndarray:
        tied = np.zeros((self.size, self.size), bool)
        tied.flat[self.ties] = True
        return tied | tied.T

    def stream(self, seed: int) -> np.random.Generator:
        return np.random.default_rng([seed, zlib.crc32(self.name.encode())])


def _largest_component(name: str, ends: np.ndarray) -> Truth:
    graph = igraph.Graph(ends.tolist()).simplify().connected_components().giant()
    source, target = np.sort(graph.get_edgelist(), axis=1).T
    return Truth(name, graph.vcount(), np.sort(source * graph.vcount() + target))


def truth(name: str, python: str, cache: Path) -> Truth:
    """`python` has graph-tool."""
    if name == "random":
        ends = np.array(np.triu_indices(150, 1)).T
        return _largest_component(name, ends[np.random.default_rng(0).random(len(ends)) < 0.05])
    if name.isdigit():
        school = community(int(name))
        return _largest_component(f"school {name}", np.c_[school.source, school.target])
    if not (path := cache / f"{name}.npz").exists():
        subprocess.run([python, PEER, "collection", path, name], check=True)
    return _largest_component(name, np.load(path)[name])


def _measurements(counts: np.ndarray, **more: Any) -> Measurements:
    source, target = np.nonzero(counts)
    labels, count = tuple(map(str, range(len(counts)))), counts[source, target].astype(np.int64)
    return Measurements(labels, source, target, count, np.ones(len(count), bool), **more)


def looks(network: Truth, seed: int) -> Measurements:
    """Each pair is looked at three times. About one sighting in six is false."""
    density = len(network.ties) / (network.size * (network.size - 1) / 2)
    chance = np.where(network.matrix(), SHOWS, FALSE_SHARE * density / (1 - density))
    counts = np.triu(network.stream(seed).binomial(TRIALS, chance), 1)
    trials = np.full(np.count_nonzero(counts), TRIALS)
    return _measurements(counts, ordered=False, trials=trials, unlisted_trials=TRIALS)


def survey(network: Truth, seed: int, cap: int | None) -> Measurements:
    """Each names a tie at a rate from beta(7, 3), and about 0.4 others. A cap keeps some."""
    size, rng = network.size, network.stream(seed)
    rates = rng.beta(7, 3, (size, 1)), rng.gamma(2, 0.2 / size, (size, 1))
    named = rng.random((size, size)) < np.where(network.matrix(), *rates)
    np.fill_diagonal(named, False)
    if cap:
        named &= np.where(named, rng.random((size, size)), 2).argsort(1).argsort(1) < cap
    return _measurements(named, ordered=True, cap=cap)


def peer_run(network: Truth, seed: int, python: str, cache: Path) -> Path:
    """The file of graph-tool's networks for these looks, which is made if it is missing."""
    out = cache / f"{network.name}, seed {seed}.npz"
    if not out.exists():
        data, given = looks(network, seed), out.with_suffix(".looks.npz")
        entries: dict[str, Any] = {
            "source": data.source,
            "target": data.target,
            "count": data.count,
        }
        seconds = 60 if network.size < 130 else 120
        np.savez(given, size=data.size, trials=TRIALS, **entries)
        subprocess.run([python, PEER, "fit", given, str(seconds), out], check=True)
    return out
