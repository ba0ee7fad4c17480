"""How often the null test finds a network in data that have none, and in data that have one.

python benchmarks/no_network.py [DATASETS]
"""

import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from typing import Any

import likelynet
import numpy as np
import pandas as pd
from likelynet.checks.null.permutation import network_evidence

NODES, CLANS, FITTED = 30, 5, 3
Study = tuple[pd.DataFrame, dict[str, Any]]
ONE, OTHER = np.triu_indices(NODES, 1)


def _rates(rng: np.random.Generator, preference: float) -> np.ndarray:
    gregariousness = rng.lognormal(0, 0.6, NODES)
    in_clan = np.where(ONE % CLANS == OTHER % CLANS, preference, 1)
    return gregariousness[ONE] * gregariousness[OTHER] * in_clan


def _pairs(**columns: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame({"source": ONE, "target": OTHER, **columns})


def counts(rng: np.random.Generator, preference: float) -> Study:
    return _pairs(count=rng.poisson(2 * _rates(rng, preference))), {}


def unequal_effort(rng: np.random.Generator, preference: float) -> Study:
    hours = rng.lognormal(0, 1, len(ONE))
    table = _pairs(count=rng.poisson(hours * _rates(rng, preference)), hours=hours)
    return table, {"count": "count", "exposure": "hours"}


def trials(rng: np.random.Generator, preference: float) -> Study:
    odds, scans = 0.2 * _rates(rng, preference), rng.integers(2, 30, len(ONE))
    table = _pairs(count=rng.binomial(scans, odds / (1 + odds)), scans=scans)
    return table, {"count": "count", "trials": "scans"}


def _groups(rng: np.random.Generator, preference: float, due: Callable[[int], np.ndarray]) -> Study:
    rows = []
    for group in range(200):
        size, favoured = 2 + rng.poisson(2.5), np.arange(NODES) % CLANS == group % CLANS
        chance = due(size) * np.where(favoured, preference**2, 1)
        members = rng.choice(NODES, size, False, chance / chance.sum())
        rows += [(group, f"n{member}") for member in members]
    return pd.DataFrame(rows, columns=["group", "individual"]), {}


def groups(rng: np.random.Generator, preference: float) -> Study:
    """Unequally common animals join 200 groups of 2 to about 10, each favoured by one clan."""
    common = rng.lognormal(0, 0.6, NODES)
    return _groups(rng, preference, lambda _: common)


def sociable(rng: np.random.Generator, preference: float) -> Study:
    """The same, where some animals also favour large groups and others small ones."""
    common, taste = rng.lognormal(0, 0.6, NODES), rng.normal(0, 0.5, NODES)
    return _groups(rng, preference, lambda size: common * size**taste)


def _read(study: Study) -> likelynet.Measurements:
    with tempfile.TemporaryDirectory() as folder:
        study[0].to_csv(path := Path(folder, "study.csv"), index=False)
        return likelynet.read(path, **study[1])


def _sure_pairs(data: likelynet.Measurements) -> int:
    with warnings.catch_warnings(action="ignore", category=likelynet.FitWarning):
        posterior = likelynet.analyse(data, chains=1, warmup=300, draws=500, thin=1)
    return int((posterior.edge_probabilities(combinations(data.labels, 2)) > 0.95).sum())


def report(make: Callable[[np.random.Generator, float], Study], datasets: int) -> None:
    for name, preference, count in ("no network", 1, datasets), ("clans", 2, datasets // 10):
        studies = [_read(make(np.random.default_rng(seed), preference)) for seed in range(count)]
        found = Counter(network_evidence(data, seed=1)["evidence"] for data in studies)
        print(f"{make.__name__}, {name}: {dict(found)}", flush=True)
        if preference == 1 and make in (counts, groups):
            print(f"  pairs above 0.95: {list(map(_sure_pairs, studies[:FITTED]))}", flush=True)


if __name__ == "__main__":
    for kind in counts, groups, sociable, unequal_effort, trials:
        report(kind, int(sys.argv[1]) if sys.argv[1:] else 100)
