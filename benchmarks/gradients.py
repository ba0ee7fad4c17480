"""One gradient of the reporter model on community 38, against the all-pairs programs."""

import json
import subprocess
import timeit
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from findings import Finding
from inputs import community, nominations
from likelynet import inference
from likelynet.inference.nuts.program import program_of
from likelynet.inference.nuts.starts import choose_start
from likelynet.models.likelihood.choice import likelihood_of
from likelynet.stan.stanli import Density


def _seconds(density: Density, values: dict) -> float:
    point = density.unconstrain(values)
    timer = timeit.Timer(lambda: density.with_gradient(point))
    calls = timer.autorange()[0]
    return float(np.median(timer.repeat(9, calls))) / calls


def measure(options: Namespace) -> Iterator[Finding]:
    data = community(38)
    named, size = nominations(data).astype(int), data.size
    model = inference.build(data, {"data": "reporter"})
    program, rng = program_of(model), np.random.default_rng(1)
    ours = _seconds(
        Density(program.text, program.data), choose_start(model, program, 1, rng).values
    )

    def finding(against: str, theirs: float, least: float) -> Finding:
        basis = f"{ours * 1e6:.0f} µs against {theirs * 1e3:.1f} ms"
        return Finding(f"Gradient: times faster than {against}", theirs / ours, basis, least)

    i, j = np.triu_indices(size, 1)
    ends = {"i": i + 1 + size * named[i, j], "j": j + 1 + size * named[j, i]}
    text = (options.baselines / "reporter_vector.stan").read_text()
    vectorised = Density(text, {"n": size, "P": len(i), **ends})
    yield finding(
        "vectorised all pairs", _seconds(vectorised, likelihood_of(model).rough_values(rng)), 100
    )

    given = options.work / "dense.json"
    given.write_text(json.dumps({"n": size, "X": named.tolist()}))
    script = Path(__file__).parent / "baselines/stan_cpp.py"
    command = [options.pystan, script, options.baselines / "reporter_dense.stan", given]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    yield finding("a loop over pairs in Stan C++", float(printed.split()[-1]), 1000)
