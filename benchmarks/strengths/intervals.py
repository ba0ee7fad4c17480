"""How often the 95% intervals hold the truth, when that is not what the model assumes.

python benchmarks/strengths/intervals.py [pairs] [surroundings] [groups]
"""

import sys
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from likelynet.core.arrays import Floats
from likelynet.core.randomness import stream
from likelynet.posterior import Posterior
from studies import KINDS, Ends, Flocks, every_pair, fit, heading, measured, rates, row

TRUTHS = ("log-normal", "gamma", "clans")
SAMPLING = {"warmup": 100, "draws": 300, "thin": 1}
NODES = 40


def _covered(posterior: Posterior, ends: Ends, truth: Floats) -> list[float]:
    """The shares covered: of strengths, of degrees, of their mean, and of their CV."""
    drawn = np.array([network.weight for network in posterior.sample_networks(300)])
    # An animal that was in no group would not be in a real study's file.
    known = np.ones(len(truth), bool)
    if (seen := posterior.model.measurements.node_trials) is not None:
        known = (seen[ends[0]] > 0) & (seen[ends[1]] > 0)
    drawn, truth, ends = drawn[:, known], truth[known], (ends[0][known], ends[1][known])

    def degrees(strengths: Floats) -> np.ndarray:
        return np.bincount(np.concatenate(ends), np.tile(strengths, 2))[np.unique(ends)]

    shares = []
    for quantity in np.array, degrees, np.mean, lambda each: each.std() / each.mean():
        lower, upper = np.quantile(list(map(quantity, drawn)), [0.025, 0.975], 0, method="weibull")
        shares.append(np.mean((lower <= quantity(truth)) & (quantity(truth) <= upper)))
    return shares


def pairs(repeats: int = 3) -> None:
    """Bouts vary more than exponential ones do, and pairs differ in their mean length."""
    heading("Data", "Events a pair", *(f"{truth}: strengths, degrees" for truth in TRUTHS))
    ends = every_pair(NODES)
    stated = {"fixed": {"bout_length": np.exp(-1 + 0.3**2 / 2)}}
    for kind, model in *((kind, {}) for kind in KINDS), *((kind, stated) for kind in KINDS[2::2]):
        for events in 0.5, 5:
            cells = []
            for truth in TRUTHS:
                found = []
                for repeat in range(repeats):
                    rng = stream(1, f"{kind} {events} {truth}", repeat)
                    rate = rates(NODES, ends, truth, rng) * events / 50
                    rate = rate / (1 + rate) if kind == "trials" else rate
                    effort = rng.integers(10, 91, len(rate)).astype(float)
                    length = rng.lognormal(-1, 0.3, len(rate))
                    data, true = measured(kind, NODES, ends, rate, effort, rng, length, 0.8)
                    found.append(_covered(fit(data, model, **SAMPLING), ends, true))
                cells.append("{:.1%}, {:.0%}".format(*np.mean(found, 0)))
            row(kind + ", mean bout stated" * bool(model), events, *cells)


def surroundings(repeats: int = 4) -> None:
    heading(
        "`network: learned`: nodes", "Events a pair", *(f"{t}: strengths, degrees" for t in TRUTHS)
    )
    shapes: dict[str, dict] = {"15": {}, "40": {}, "25, directed": {"ordered": True}}
    shapes["15 by 25"] = {"rows": 15}
    for (name, shape), events in product(shapes.items(), (0.5, 5)):
        nodes, directed = {"15": 15, "25, directed": 25}.get(name, NODES), "ordered" in shape
        ends, cells = every_pair(nodes, directed, shape.get("rows")), []
        for truth in TRUTHS:
            found = []
            for repeat in range(repeats):
                rng = stream(1, f"surroundings {nodes} {events} {truth}", repeat)
                rate = rates(nodes, ends, truth, rng) * events / 50
                effort = rng.integers(10, 91, len(rate)).astype(float)
                data, true = measured("counts", nodes, ends, rate, effort, rng, **shape)
                posterior = fit(data, {"network": "learned", "directed": directed}, **SAMPLING)
                found.append(_covered(posterior, ends, true))
            cells.append("{:.1%}, {:.0%}".format(*np.mean(found, 0)))
        row(name, events, *cells)


def groups(repeats: int = 4) -> None:
    names = "strengths, degrees, mean, differentiation"
    heading("Groups", "Mean size", "Truth", f"Covered: {names}", "As independent pairs", "Learned")
    for count, size in (80, 5), (340, 3), (200, 12):
        for truth in TRUTHS:
            found = []
            for repeat in range(repeats):
                flocks = Flocks(NODES, size, truth, stream(1, f"{count} {truth}", repeat))
                data, true = flocks.study(count), flocks.true_index()
                ways: Any = (
                    (data, {}),
                    (replace(data, occasions=None), {}),
                    (data, {"network": "learned"}),
                )
                fits = (fit(each, model, **SAMPLING) for each, model in ways)
                found.append([_covered(posterior, flocks.ends, true) for posterior in fits])
            shares = np.mean(found, 0)
            row(count, size, truth, *(", ".join(f"{s:.0%}" for s in each) for each in shares))


if __name__ == "__main__":
    for part in sys.argv[1:] or ["pairs", "surroundings", "groups"]:
        globals()[part]()
