"""A pytest plugin of small fitted analyses, one for each shape of data."""

import warnings
from functools import cache
from pathlib import Path

import likelynet
import numpy as np
import pytest
from likelynet.core.storage import write_json
from likelynet.data.measurements import Measurements
from likelynet.study.stages import networks

ROOT = Path(__file__).parents[1]
HOSTILE = (
    "</script><b>",
    "=SUM(A1)",
    "$x^$",
    'say "hi", it\'s',
    "李 & Дима",
    "007",
    "NA",
    "a\r\nb",
)


def counts(nodes, ordered=False, rows=None, ties=0.3, rates=(0.3, 6), **more):
    """Poisson counts on a random graph."""
    rng = np.random.default_rng(nodes)
    source, target = np.nonzero(~np.eye(nodes, dtype=bool))
    keep = (source < rows) & (target >= rows) if rows else ordered | (source < target)
    count = rng.poisson(np.where(rng.random(len(source)) < ties, rates[1], rates[0])) * keep
    seen = count > 0
    more = {"labels": tuple(f"n{node}" for node in range(nodes)), **more}
    entries = {"source": source[seen], "target": target[seen], "count": count[seen]}
    return Measurements(**entries, observed=seen[seen], ordered=ordered, rows=rows, **more)


def survey(nodes):
    """Nominations: sparse, ordered and binary."""
    rng = np.random.default_rng(nodes)
    tie = np.triu(rng.random((nodes, nodes)) < 4 / nodes, 1)
    named = rng.random(tie.shape) < np.where(tie | tie.T, 0.8, rng.uniform(0, 0.02, (nodes, 1)))
    source, target = np.nonzero(named & ~np.eye(nodes, dtype=bool))
    ones = np.ones(len(source), np.int64)
    return Measurements(tuple(map(str, range(nodes))), source, target, ones, ones > 0, True)


def _cases():
    dolphins = likelynet.read(ROOT / "data" / "dolphins.csv")
    attributes = {
        "club": tuple(["a", "b", "c", ""][node % 4] for node in range(16)),
        "age": tuple("" if node == 2 else str(20_000_000 + node * 7 % 11) for node in range(16)),
    }
    noisy = {"ties": 0.15, "rates": (0.4, 4), "attributes": attributes}
    hostile = {
        "attributes": {
            "label": HOSTILE,
            "=code": ("007", "7", "", "1", "2", "3", "4", "5"),
            "grade": ("7", "", "8", "7", "8", "7", "8", "-1"),
            "precision": ("0.5", "", "1.25", "1", "2", "3", "4", "5"),
        },
        "labels": HOSTILE,
        "ties": 0.4,
    }
    unseen = counts(8, **hostile)
    unseen.observed[0], unseen.count[0] = False, 0
    arcs = counts(9, ordered=True)
    return {
        "two_types": (dolphins, {"chains": 2, "draws": 1000}),
        "three_types": (dolphins, {"chains": 2, "draws": 1000, "edge_types": 3}),
        "prior_only": (dolphins, {"prior_only": True}),
        "multigraph": (dolphins, {"network": "multigraph"}),
        "undirected": (counts(16, **noisy), {}),
        "directed": (counts(16, ordered=True, **noisy), {"directed": True}),
        "bipartite": (counts(15, rows=6, rates=(0.4, 4)), {}),
        "enclosures": (
            counts(12, compartment=np.arange(12) // 6, impossible=np.array([[0, 1]])),
            {},
        ),
        "hostile": (unseen, {}),
        "arcs": (arcs, {"directed": True}),
        "arcs_three_types": (arcs, {"directed": True, "edge_types": 3}),
        "sparse": (counts(210, ties=0.02, rates=(0.01, 2.5)), {}),
        "sparse_three_types": (counts(210, ties=0.02, rates=(0.01, 2.5)), {"edge_types": 3}),
        "reporters": (survey(205), {"data": "reporter", "draws": 100}),
        "pooled_reporters": (survey(205), {"data": "reporter", "pooling": "partial", "draws": 100}),
    }


@pytest.fixture(scope="session")
def analysis(tmp_path_factory):
    """The folder of a small fit, by name, with 30 sampled networks."""
    cases = _cases()

    @cache
    def folder_of(name):
        data, settings = cases[name]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            quick = {"chains": 1, "warmup": 150, "draws": 300, "thin": 1, "engine": "stanli"}
            posterior = likelynet.fit(data, **quick | settings)
        folder = tmp_path_factory.mktemp(name)
        posterior.save(folder)
        write_json(folder / "diagnostics.json", posterior.diagnostics)
        networks.run(folder, {"networks": 30})
        return folder

    return folder_of


@pytest.fixture(scope="session")
def documented():
    """The block of code in docs/metrics.md that holds some words."""
    blocks = (ROOT / "docs" / "metrics.md").read_text(encoding="utf-8").split("```")[1::2]
    return lambda words: next(block for block in blocks if words in block).partition("\n")[2]
