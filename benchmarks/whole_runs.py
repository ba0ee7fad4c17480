"""Whole runs through Snakemake: their wall time, CPU time, memory and disk."""

import json
import os
import shutil
import subprocess
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from findings import Finding
from inputs import AS_IN_THE_PAPER, ROOT, community_file, config, write_counts


class Cost(NamedTuple):
    wall: float
    cpu: float
    #: The peak resident memory of the largest process.
    gigabytes: float


def _snakemake(options: Namespace, name: str, study: dict[str, Any], *targets: str) -> Cost:
    folder = options.work / name
    for part in "config", "data":
        shutil.copytree(ROOT / part, folder / part, dirs_exist_ok=True)
    (folder / "study.yaml").write_text(json.dumps(study))
    command = [sys.executable, "-m", "snakemake", *targets, "--snakefile", str(ROOT / "Snakefile")]
    command += ["--configfile", "study.yaml", "--cores", str(options.cores)]
    with (folder / "snakemake.log").open("a") as log:
        began = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"Snakemake failed: see {log.name}")
    cpu = usage.ru_utime + usage.ru_stime
    return Cost(time.perf_counter() - began, cpu, usage.ru_maxrss * 1024 / 1e9)


def _one_analysis(dataset: dict[str, Any], data_model: str, **more: Any) -> dict[str, Any]:
    models = {"fit": {"data": data_model}}
    return {"datasets": {"one": dataset}, "models": models, "analyses": {"one": ["fit"]}, **more}


def _community_38(**more: Any) -> dict[str, Any]:
    return _one_analysis({"path": str(community_file(38)), **AS_IN_THE_PAPER}, "reporter", **more)


def _diagnostics(folder: Path) -> list[dict[str, Any]]:
    return [json.loads(path.read_text()) for path in folder.glob("results/*/*/diagnostics.json")]


def _converged(folder: Path) -> int:
    return sum(found["converged"] for found in _diagnostics(folder))


def default_run(options: Namespace) -> Iterator[Finding]:
    fit = _snakemake(options, "default_fit", _community_38(), "results/one/fit/posterior.nc")
    later = ("results/one/fit/summary.json", "results/one/fit/metrics.csv")
    after = _snakemake(options, "default_fit", _community_38(), *later)
    basis = f"{after.cpu:.1f} s against {fit.cpu:.1f} s"
    yield Finding(
        "Community 38: CPU after the fit, over the fit's", after.cpu / fit.cpu, basis, most=1
    )
    whole = _snakemake(options, "default", config("config"))
    yield Finding(
        "The default run over that one fit, in wall time",
        whole.wall / fit.wall,
        f"{whole.wall:.0f} s against {fit.wall:.1f} s",
        most=10,
        sound=_converged(options.work / "default") == 6,
    )


def all_communities(options: Namespace) -> Iterator[Finding]:
    study, folder = config("addhealth-all"), options.work / "all"
    alike = _community_38(sampling=study["sampling"])
    one = _snakemake(options, "one_of_all", alike, "results/one/fit/posterior.nc")
    whole = _snakemake(options, "all", study)
    converged = _converged(folder)
    yield Finding(
        "All 84 communities over one fit of community 38, in wall time",
        whole.wall / one.wall,
        f"{whole.wall:,.0f} s against {one.wall:.1f} s; {converged} converged",
        most=250,
        sound=converged == 84,
    )
    chains = [chain for found in _diagnostics(folder) for chain in found["chains"]]
    outside = whole.cpu - sum(chain["sampler_cpu_seconds"] for chain in chains)
    basis = f"{outside:,.0f} s of {whole.cpu:,.0f} s"
    yield Finding("Its CPU time outside sampling, in %", 100 * outside / whole.cpu, basis, most=30)
    stored = sum(path.stat().st_size for path in (folder / "results").rglob("*"))
    yield Finding("Its results, in GB", stored / 1e9, "", most=4)


def _largest_job(measure: str, cost: Cost, folder: Path) -> Finding:
    sound = _converged(folder) == 1
    return Finding(
        f"{measure}: GB a job", cost.gigabytes, f"{cost.wall:,.0f} s", most=4, sound=sound
    )


def large_survey(options: Namespace) -> Iterator[Finding]:
    dataset = {"simulate": {"nodes": 25_000, "nominations": 130_000}}
    study = _one_analysis(dataset, "reporter", sampling=config("addhealth-all")["sampling"])
    cost = _snakemake(options, "survey", study)
    yield _largest_job("A survey of 25,000 nodes, every stage", cost, options.work / "survey")


def million_nodes(options: Namespace) -> Iterator[Finding]:
    write_counts(path := options.work / "million.csv", 1_000_000, 3_000_000)
    study = _one_analysis({"path": str(path), "format": "edgelist"}, "poisson")
    cost = _snakemake(options, "million", study, "results/one/fit/edges.csv")
    yield _largest_job(
        "`poisson` on a million nodes, to `edges.csv`", cost, options.work / "million"
    )
