"""The same model as a plain Stan program: the same answers on 60 nodes, and the cost on 300.

python benchmarks/strengths/against_stan.py [agreement] [cost]
"""

import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from likelynet.core.arrays import Floats
from likelynet.core.randomness import stream
from likelynet.data.measurements import Measurements
from likelynet.posterior.estimators import effective_size_of_mean, summarise
from likelynet.stan import stanli
from likelynet.stan.interface import ChainRequest
from studies import every_pair, fit, heading, measured, rates, row

SHARED = ("intercept", "gregariousness_sd", "preference_cv")


def _study(nodes: int) -> Measurements:
    rng, ends = stream(1, "against Stan"), every_pair(nodes)
    rate = rates(nodes, ends, "gamma", rng)
    return measured("counts", nodes, ends, rate, rng.uniform(0.5, 2, len(rate)), rng)[0]


def _stan(data: Measurements, chains: int, warmup: int, draws: int) -> dict[str, Floats]:
    """Started near the truth, which spares it the slowest part of a warm-up."""
    given = {"nodes": data.size, "pairs": len(data.count), "count": data.count}
    given |= {"source": data.source + 1, "other": data.target + 1, "exposure": data.exposure}
    program, runs = Path(__file__).with_name("plain.stan").read_text(), []
    for seed in range(1, chains + 1):
        rng = stream(seed, "start")
        start: dict[str, Any] = dict(zip(SHARED, (-0.2, 0.5, 1), strict=True))
        start["node_effect"] = rng.normal(0, 0.5, data.size)
        start["preference"] = rng.exponential(1, len(data.count))
        request = ChainRequest(program, given, seed, warmup, draws, 0.8, 10, start)
        runs.append(stanli.sample(request, lambda *_: None).variables)
    return {name: np.stack([run[name] for run in runs]) for name in runs[0]}


def _parameters(draws: dict[str, Floats]) -> Floats:
    return np.concatenate([np.atleast_3d(draws[name]) for name in (*SHARED, "node_effect")], 2)


def _differences(ours: Floats, theirs: Floats) -> Floats:
    """Of the means, in Monte Carlo standard errors."""
    errors = sum(each.var((0, 1)) / effective_size_of_mean(each) for each in (ours, theirs))
    return (ours.mean((0, 1)) - theirs.mean((0, 1))) / np.sqrt(errors)


def agreement() -> None:
    data = _study(60)
    theirs, posterior = _stan(data, 4, 300, 1000), fit(data, {}, chains=4)
    effects = theirs["node_effect"][..., data.source] + theirs["node_effect"][..., data.target]
    plain = theirs["preference"] * np.exp(theirs["intercept"][..., None] + effects)
    ours = np.reshape([n.weight for n in posterior.sample_networks(posterior.size)], plain.shape)
    lower, upper = np.quantile(np.r_[ours, plain], [0.025, 0.975], axis=(0, 1))
    heading("Quantity", "Number", "Root mean square z", "Largest z")
    compared = {
        "parameters": (_parameters(posterior.variables), _parameters(theirs)),
        "mean strengths": (ours, plain),
        "lower ends": (1.0 * (ours < lower), 1.0 * (plain < lower)),
        "upper ends": (1.0 * (ours > upper), 1.0 * (plain > upper)),
    }
    for name, both in compared.items():
        z = _differences(*both)
        row(name, len(z), f"{np.sqrt(np.mean(z**2)):.2f}", f"{np.abs(z).max():.1f}")


def cost() -> None:
    """One chain each, with as many warm-up iterations as draws."""
    data = _study(300)
    fit(_study(10), {}, warmup=10, draws=10)  # loads the compiled code
    heading("Program", "CPU seconds", "Least ESS", "Median ESS", "Seconds for the least")
    runs = {"likelynet": lambda: fit(data, {}).variables, "Stan": lambda: _stan(data, 1, 300, 300)}
    for name, run in runs.items():
        began = time.process_time()
        draws = run()
        seconds, sizes = time.process_time() - began, summarise(_parameters(draws))["ess_bulk"]
        least = sizes.min()
        row(name, round(seconds), round(least), round(np.median(sizes)), f"{seconds / least:.3g}")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["agreement", "cost"]:
        {"agreement": agreement, "cost": cost}[part]()
