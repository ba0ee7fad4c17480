"""The CPU time and peak memory of each stage, with default settings and 10 partners a node.

python benchmarks/strengths/scaling.py [NODES ...]
"""

import multiprocessing
import resource
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from likelynet.core.folder import MEASUREMENTS
from likelynet.core.randomness import stream
from likelynet.core.settings import with_defaults
from likelynet.core.storage import read_json
from likelynet.study.stages import chain, check, merge, metrics, networks, prepare, report, summary
from studies import fit, heading, row, sparse_counts

MODEL, SAMPLING = with_defaults("model", {"ties": "strength"}), with_defaults("sampling", {})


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


def run(nodes: int, folder: Path) -> None:
    prepare.save(sparse_counts(nodes, 10, stream(1, "scaling")), folder)
    given = folder / MEASUREMENTS, MODEL, SAMPLING
    paths = [folder / f"chain{number}.npz" for number in (1, 2, 3, 4)]
    for number, path in enumerate(paths, 1):
        _job(nodes, f"chain {number}", chain.run, *given, number, path)
    _job(nodes, "merge", merge.run, *given, paths, folder)
    for stage in networks, check, metrics, summary, report:
        _job(nodes, stage.__name__.rpartition(".")[2], stage.run, folder, {})
    found = read_json(folder / "summary.json")
    sampling = sum(each["sampler_cpu_seconds"] for each in found["chains"])
    verdict = found["verdict"]["findings"]["convergence"]
    row(nodes, f"sampling alone. {verdict['headline']}: {verdict['detail']}", round(sampling), "")


if __name__ == "__main__":
    fit(sparse_counts(100, 10, stream(1, "compiling")), {}, warmup=10, draws=10)
    heading("Nodes", "Job", "CPU seconds", "Peak MB")
    for size in sys.argv[1:] or ["2000", "20000"]:
        with tempfile.TemporaryDirectory() as scratch:
            run(int(size), Path(scratch))
