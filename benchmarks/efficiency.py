"""Time per effective draw: four chains in turn, warm-up included, over the least bulk ESS."""

import time
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import bbnam
import likelynet
import numpy as np
import stanli
from findings import Finding
from inputs import community, config, nominations
from likelynet import inference
from likelynet.core.arrays import Floats
from likelynet.posterior.estimators import summarise

#: The least ESS of a thousand parameters is noisy, so each figure is a median over these.
SEEDS = (1, 2, 3)
SETTINGS = {"defaults": {}, "warm-up 140": config("addhealth-all")["sampling"]}


def _least_ess(draws: Floats) -> float:
    return float(summarise(draws)["ess_bulk"].min())


def _ours(number: int, sampling: dict[str, Any]) -> float:
    data, costs = community(number), []
    for seed in SEEDS:
        began = time.perf_counter()
        model = inference.build(data, {"data": "reporter"})
        settings = sampling | {"seed": seed, "engine": "stanli"}
        chains = [inference.run_chain(model, settings, chain) for chain in (1, 2, 3, 4)]
        seconds = time.perf_counter() - began
        found = inference.merge(model, chains).diagnostics
        if not found["converged"]:
            raise RuntimeError(f"Community {number}, seed {seed}: {found['problems']}")
        costs.append(seconds / found["min_ess_bulk"])
    return float(np.median(costs))


def _plain_series(program: str) -> float:
    named = nominations(community(38))
    one_way, mutual = np.nonzero(named > named.T), np.nonzero(np.triu(named * named.T))
    data = {"n": len(named), "K": 4, "named": named.sum(1)}
    for kind, (a, b) in enumerate((one_way, mutual), 1):
        data |= {f"m{kind}": len(a), f"a{kind}": a + 1, f"b{kind}": b + 1}
    costs = []
    for seed in SEEDS:
        began = time.perf_counter()
        model = stanli.Model(mir=stanli.stan_to_mir(program), data=data)
        fit = model.sample(chains=4, parallel_chains=1, seed=seed, refresh=0)
        seconds = time.perf_counter() - began
        draws = [fit.draws(name).reshape(4, 1000, -1) for name in ("alpha", "beta", "rho")]
        costs.append(seconds / _least_ess(np.concatenate(draws, axis=2)))
    return float(np.median(costs))


def _compared(theirs: float, ours: float) -> str:
    return f"{ours * 1e3:,.2f} ms against {theirs * 1e3:,.2f} ms"


def against_plain_series(options: Namespace) -> Iterator[Finding]:
    theirs = _plain_series((options.baselines / "reporter_series.stan").read_text())
    ours = {name: _ours(38, sampling) for name, sampling in SETTINGS.items()}
    for name, cost in ours.items():
        measure = f"Effective draw, {name}: times faster than plain power sums"
        yield Finding(measure, theirs / cost, _compared(theirs, cost), least=1.5)
    small, large = ours["warm-up 140"], _ours(50, SETTINGS["warm-up 140"])
    measure = "Effective draw, warm-up 140: community 50 over community 38"
    yield Finding(measure, large / small, _compared(small, large), most=7)


def against_bbnam(_: Namespace) -> Iterator[Finding]:
    data = community(8)
    named, nodes = nominations(data), np.arange(data.size)
    said = np.full((data.size,) * 3, np.nan)
    said[nodes, nodes], said[nodes, :, nodes] = named, named
    # The beta priors have the mean of a uniform on (0, 1/2), and its variance or its flat start.
    rho = likelynet.fit(data, data="reporter").draws_of("rho").mean()
    priors = bbnam.Priors(float(rho), miss=(2, 6), false=(1, 3))
    a_sweep = bbnam.run(said, False, priors, burn=1, draws=8).seconds_a_sweep
    sweeps = bbnam.same_sweeps_in_numpy(named, priors, 4500)[None, 500:]
    theirs, ours = a_sweep * sweeps.shape[1] / _least_ess(sweeps), _ours(8, {})
    measure = "Effective draw, defaults: times faster than `sna::bbnam` on community 8"
    yield Finding(measure, theirs / ours, _compared(theirs, ours), least=1000)
