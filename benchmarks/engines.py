"""CmdStan's CPU time over stanli's, for the same request: sampling, and reading the draws back."""

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import likelynet
import numpy as np
from findings import Finding
from inputs import ROOT, community
from likelynet import inference
from likelynet.data.measurements import Measurements
from likelynet.data.simulated_survey import survey
from likelynet.inference.nuts.program import program_of
from likelynet.models.model import Model
from likelynet.posterior.estimators import summarise
from likelynet.stan.cmdstan_build import executable

CHAINS = 5
#: The paper's Poisson model, as a loop over pairs.
WHOLE_PROGRAM = Path(__file__).parent / "baselines" / "poisson_loop.stan"


def _cases() -> dict[str, tuple[Measurements, dict[str, Any]]]:
    dolphins = likelynet.read(ROOT / "data/dolphins.csv")
    school = survey({"nodes": 30, "alpha": 0.75, "precision": 0.8, "seed": 1})
    by_degree = {"data": "reporter", "network": "configuration"}
    return {
        "`reporter` on community 38": (community(38), {"data": "reporter"}),
        "`poisson`, three types, on the dolphins": (dolphins, {"edge_types": 3}),
        "`reporter` on `configuration`, 30 students": (school, by_degree),
        "a user's data model": (dolphins, {"data": str(ROOT / "examples/zero_inflated.stan")}),
        "a user's whole program": (dolphins, {"stan": str(WHOLE_PROGRAM)}),
    }


def _cost(model: Model, engine: str) -> tuple[float, float]:
    """CPU seconds for a chain, and for an effective draw of its median parameter.

    Each is a median over chains, since a step size that is adapted a little too short doubles one.
    """
    costs = []
    for number in range(1, CHAINS + 1):
        chain = inference.run_chain(model, {"engine": engine}, number)
        draws = np.column_stack([each.reshape(len(each), -1) for each in chain.variables.values()])
        effective = np.nanmedian(summarise(draws[None].astype(float))["ess_bulk"])
        costs.append(chain.facts["sampler_cpu_seconds"] / np.array([1, effective]))
    return tuple(np.median(costs, axis=0))


def measure(options: Namespace) -> Iterator[Finding]:
    os.environ["LIKELYNET_CACHE"] = str(options.work / "cache")
    for name, (data, settings) in _cases().items():
        model = inference.build(data, settings)
        before = sum(os.times()[:4])
        executable(program_of(model).text)
        compiling = sum(os.times()[:4]) - before
        (compiled, ours), (interpreted, theirs) = _cost(model, "cmdstan"), _cost(model, "stanli")
        basis = f"chain {compiled:.2f} s against {interpreted:.2f} s, compiling {compiling:.0f} s"
        yield Finding(f"Effective draw, CmdStan over stanli: {name}", ours / theirs, basis)
