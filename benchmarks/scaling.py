"""The CPU time and peak memory of each stage, at several sizes.

    python benchmarks/scaling.py strengths|survey [NODES ...] [--warmup N] [--thin N]

`strengths` has simulated counts with 10 partners a node. `survey` has simulated students in classes
of 25, for `network: learned`.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from likelynet import inference
from likelynet.core.folder import MEASUREMENTS
from likelynet.core.randomness import stream
from likelynet.core.settings import Settings, with_defaults
from likelynet.core.storage import read_json
from likelynet.data.measurements import Measurements
from likelynet.study.stages import chain, check, merge, metrics, networks, prepare, report, summary


def counts(nodes: int) -> Measurements:
    """About 10 partners for each node, with log-normal gregariousness and uneven counts."""
    rng = stream(1, "scaling")
    chance = rng.lognormal(0, 0.5, nodes)
    ends = np.sort(rng.choice(nodes, (nodes * 5, 2), p=chance / chance.sum()))
    source, target = np.unique(ends[ends[:, 0] < ends[:, 1]], axis=0).T
    count, observed = rng.logseries(0.85, len(source)), np.ones(len(source), bool)
    return Measurements(tuple(map(str, range(nodes))), source, target, count, observed, False)


def survey(nodes: int) -> Measurements:
    """About six friends in one's class and one elsewhere, named as in planted.survey."""
    rng = stream(1, "scaling")
    first, second = (np.arange(0, nodes, 25)[:, None] + end for end in np.triu_indices(25, 1))
    ties = np.c_[first.ravel(), second.ravel()][rng.random(first.size) < 0.25]
    ties = np.r_[ties, rng.integers(nodes, size=(nodes // 2, 2))]
    arcs = np.r_[ties, ties[:, ::-1]]
    true = arcs[rng.random(len(arcs)) < rng.beta(7, 3, nodes)[arcs[:, 0]]]
    mistaken = np.repeat(np.arange(nodes), rng.poisson(rng.gamma(2, 0.2, nodes)))
    named = np.unique(np.r_[true, np.c_[mistaken, rng.integers(nodes, size=len(mistaken))]], axis=0)
    source, target = named[(named[:, 0] != named[:, 1]) & (named.max(1) < nodes)].T
    ones = np.ones(len(source), np.int64)
    return Measurements(tuple(map(str, range(nodes))), source, target, ones, ones > 0, True)


STUDIES = {
    "strengths": (counts, {"ties": "strength"}, [2000, 20_000]),
    "survey": (survey, {"data": "reporter", "network": "learned"}, [25_000]),
}


def row(*cells: Any) -> None:
    print(*cells, sep="\t", flush=True)


def _measured(nodes: int, name: str, stage: Callable[..., Any], *arguments: Any) -> None:
    stage(*arguments)
    used = resource.getrusage(resource.RUSAGE_SELF)
    row(nodes, name, f"{used.ru_utime + used.ru_stime:.1f}", used.ru_maxrss // 1024)


def _job(*arguments: Any) -> None:
    process = multiprocessing.get_context("spawn").Process(target=_measured, args=arguments)
    process.start()
    process.join()
    if process.exitcode:
        sys.exit(process.exitcode)


def run(data: Measurements, model: Settings, sampling: Settings, folder: Path) -> None:
    prepare.save(data, folder)
    nodes, given = data.size, (folder / MEASUREMENTS, model, sampling)
    paths = [folder / f"chain{number}.npz" for number in (1, 2, 3, 4)]
    for number, path in enumerate(paths, 1):
        _job(nodes, f"chain {number}", chain.run, *given, number, path)
    _job(nodes, "merge", merge.run, *given, paths, folder)
    for stage in networks, check, metrics, summary, report:
        _job(nodes, stage.__name__.rpartition(".")[2], stage.run, folder, {})
    found = read_json(folder / "summary.json")
    seconds = sum(each["sampler_cpu_seconds"] for each in found["chains"])
    verdict = found["verdict"]["findings"]["convergence"]
    row(nodes, f"sampling alone. {verdict['headline']}: {verdict['detail']}", round(seconds), "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=STUDIES)
    parser.add_argument("nodes", nargs="*", type=int)
    parser.add_argument("--warmup", type=int, default=1000)
    parser.add_argument("--thin", type=int)
    options = parser.parse_args()
    make, stated, sizes = STUDIES[options.study]
    model = with_defaults("model", stated)
    thin = {"thin": options.thin} if options.thin else {}
    sampling = with_defaults("sampling", {"warmup": options.warmup} | thin)
    compiling = inference.build(make(700), model)
    inference.run_chain(compiling, {"warmup": 20, "draws": 10}, 1)
    row("Nodes", "Job", "CPU seconds", "Peak MB")
    for nodes in options.nodes or sizes:
        with tempfile.TemporaryDirectory() as scratch:
            run(make(nodes), model, sampling, Path(scratch))


if __name__ == "__main__":
    main()
