"""`network: learned` against real networks behind planted noise, the raw counts and graph-tool.

    python benchmarks/learned_prior.py GRAPH_TOOL_PYTHON [looks] [surveys] [cost] [--on NETWORK ...]

The first argument is a Python that has graph-tool (`graph-tool-base` on conda-forge). Its runs take
most of an hour, and are kept in --cache.
"""

import argparse
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import igraph
import likelynet
import numpy as np
import pandas as pd
import planted
from inputs import AS_IN_THE_PAPER, ROOT, community_file
from likelynet import inference
from likelynet.core.arrays import Floats
from likelynet.core.settings import with_defaults
from likelynet.data import simulated_survey
from likelynet.inference.gibbs.walker import Walker
from likelynet.posterior import Posterior
from planted import Truth

SEEDS = (1, 2, 3)
SAMPLING = {"chains": 1, "warmup": 200, "draws": 600, "thin": 1}
LOOKS = {"data": "binomial", "network": "learned"}
SURVEY = {"data": "reporter", "network": "learned"}
METRICS = ("ties", "transitivity", "path length", "assortativity")
Row = dict[str, Any]


def fit(data: likelynet.Measurements, /, **settings: Any) -> tuple[Posterior, float]:
    began = time.process_time()
    with warnings.catch_warnings(action="ignore", category=likelynet.FitWarning):
        return likelynet.fit(data, **settings), time.process_time() - began


def brier(truth: Truth, chances: Floats) -> float:
    """Summed over the pairs, in the order of `triu_indices`, for each true tie."""
    tied = truth.matrix()[np.triu_indices(truth.size, 1)]
    return float(((chances - tied) ** 2).sum() / len(truth.ties))


def chances_of(posterior: Posterior) -> Floats:
    return posterior.edge_probabilities(
        zip(*np.triu_indices(len(posterior.labels), 1), strict=True)
    )


def seen(data: likelynet.Measurements) -> Floats:
    """A tie wherever anything was seen."""
    matrix = np.zeros((data.size, data.size))
    matrix[data.source, data.target] = matrix[data.target, data.source] = 1
    return matrix[np.triu_indices(data.size, 1)]


def metrics(size: int, source: np.ndarray, target: np.ndarray) -> list[float]:
    graph = igraph.Graph(size, np.c_[source, target].tolist())
    structure = graph.transitivity_undirected(), graph.average_path_length()
    return [len(source), *structure, graph.assortativity_degree()]


def covered(truth: Truth, drawn: list[list[float]], prefix: str = "") -> Row:
    true = metrics(truth.size, *np.divmod(truth.ties, truth.size))
    lower, upper = np.quantile(drawn, [0.025, 0.975], axis=0)
    found = (lower <= true) & (true <= upper)
    return {prefix + name: float(each) for name, each in zip(METRICS, found, strict=True)}


def peer(truth: Truth, run: Path) -> Row:
    """Each estimate leaves out the first half of the run so far. It has `reached` its accuracy
    when it first comes within 2% of its last."""
    stored = np.load(run)
    networks, times = np.split(stored["ties"], np.cumsum(stored["sizes"])[:-1]), stored["times"]

    def score(count: int) -> float:
        kept = networks[count // 2 : count]
        times_seen = np.bincount(np.concatenate(kept), minlength=truth.size**2)
        pairs = times_seen.reshape(truth.size, -1)[np.triu_indices(truth.size, 1)]
        return brier(truth, pairs / len(kept))

    last, counts = score(len(times)), np.geomspace(2, len(times), 30).round().astype(int)
    reached = next(times[count - 1] for count in counts if score(count) <= 1.02 * last)
    later = networks[len(times) // 2 :: max(len(times) // 400, 1)]
    drawn = [metrics(truth.size, *np.divmod(ties, truth.size)) for ties in later]
    return {"graph-tool": last, "its seconds": reached} | covered(truth, drawn, "its ")


def seconds_to_reach(truth: Truth, data: likelynet.Measurements, score: float) -> float:
    """Of the shortest fit that does, with its probabilities."""
    for sweeps in 20, 40, 80, 160, 320:
        began = time.process_time()
        posterior = fit(data, **LOOKS, chains=1, warmup=sweeps, draws=sweeps, thin=1)[0]
        if brier(truth, chances_of(posterior)) <= score:
            return time.process_time() - began
    return np.inf


def looks(truth: Truth, options: argparse.Namespace) -> Iterator[Row]:
    for seed in options.seeds:
        data = planted.looks(truth, seed)
        ours, plain = (fit(data, **m, **SAMPLING)[0] for m in (LOOKS, {"data": "binomial"}))
        row = {"raw": brier(truth, seen(data)), "random_graph": brier(truth, chances_of(plain))}
        row["learned"] = brier(truth, chances_of(ours))
        drawn = [metrics(truth.size, n.source, n.target) for n in ours.sample_networks(250)]
        row |= covered(truth, drawn)
        if truth.name != "random":
            row |= peer(truth, planted.peer_run(truth, seed, options.python, options.cache))
            row["over graph-tool"] = row["learned"] / row["graph-tool"]
            row["seconds"] = seconds_to_reach(truth, data, 1.02 * row["graph-tool"])
            row["time ratio"] = row["seconds"] / row["its seconds"]
        yield row


def surveys(truth: Truth, options: argparse.Namespace) -> Iterator[Row]:
    for seed in options.seeds:
        row: Row = {}
        for name, cap in ("no cap", None), ("cap", 5):
            data = planted.survey(truth, seed, cap)
            posterior = fit(data, **SURVEY, **SAMPLING)[0]
            ties, ours = posterior.draws_of("network_ties"), brier(truth, chances_of(posterior))
            error = (ties.mean() - len(truth.ties)) / ties.std()
            row |= {f"{name}: either": brier(truth, seen(data)), f"{name}: learned": ours}
            row |= {f"{name}: better": float(ours < row[f"{name}: either"])}
            row |= {f"{name}: sds off": error, f"{name}: within 3": float(abs(error) <= 3)}
        yield row


def sweep_seconds(nodes: int) -> float:
    data = simulated_survey.survey({"nodes": nodes, "alpha": 0.75, "precision": 0.7, "seed": 1})
    model = inference.build(data, with_defaults("model", SURVEY))
    walker, times = Walker(model, 1, 40, np.random.default_rng(1)), []
    for _ in range(80):
        walker.step()
        times.append(time.process_time())
    return float(np.median(np.diff(times[40:])))


def cost() -> None:
    data = likelynet.read(community_file(38), **AS_IN_THE_PAPER)
    (ours, seconds), (_, before) = fit(data, **SURVEY), fit(data, data="reporter")
    print(f"Community 38: {seconds:.0f} s against {before:.0f} s for `reporter`:", end=" ")
    print(f"{seconds / before:.1f} times. Converged: {ours.diagnostics['converged']}")
    small, large = sweep_seconds(2500), sweep_seconds(25_000)
    print(f"A sweep: {small:.3f} s at 2,500 nodes, {large:.3f} s at 25,000: {large / small:.1f}")


def show(part: str, options: argparse.Namespace) -> None:
    names = options.on or [
        *planted.DESIGNED_ON,
        *planted.KEPT_ASIDE,
        *["random"] * (part == "looks"),
    ]
    rows = []
    for name in names:
        truth = planted.truth(name, options.python, options.cache)
        kind = "kept aside" if name in planted.KEPT_ASIDE else "designed on"
        found = {"looks": looks, "surveys": surveys}[part](truth, options)
        rows += [{"network": truth.name, "kind": kind, **row} for row in found]
    table = pd.DataFrame(rows)
    real = table[table["network"] != "random"]
    means = [
        table.groupby("network", sort=False),
        real.groupby("kind"),
        real.groupby(lambda _: "all"),
    ]
    shown = pd.concat(each.mean(numeric_only=True) for each in means)
    print(shown.to_string(float_format="{:.3f}".format), flush=True)
    if "time ratio" in real:
        print(f"Median time ratio: {real['time ratio'].median():.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python")
    parser.add_argument("parts", nargs="*", default=["looks", "surveys", "cost"])
    parser.add_argument("--on", nargs="+")
    parser.add_argument("--seeds", nargs="+", type=int, default=SEEDS)
    parser.add_argument("--cache", type=Path, default=ROOT / "results/benchmarks/graph-tool")
    options = parser.parse_args()
    options.cache.mkdir(parents=True, exist_ok=True)
    warm = planted.truth("random", options.python, options.cache)
    for data, model in (planted.looks(warm, 1), LOOKS), (planted.survey(warm, 1, 5), SURVEY):
        fit(data, **model, chains=1, warmup=20, draws=20)  # loads the compiled code
    for part in options.parts:
        cost() if part == "cost" else show(part, options)


if __name__ == "__main__":
    main()
