"""One table and one figure across the datasets of an entry that stands for many files."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from likelynet.core.storage import StrPath, read_json
from likelynet.core.tables import from_text, read_table, write_table
from likelynet.report.figures import style
from likelynet.report.figures.study import across_datasets
from likelynet.results.verdicts import read_verdict

_VERDICT = ("converged", "max_r_hat", "min_ess_bulk", "divergences")
_TIES = ("expected_edges", "expected_edges_sd", "likely_edges", "doubtful_pairs")
_CHECKS = ("p_value", "p_value_marginal", "r2")
_MOST_ELEMENTS = 20  # a parameter with more belongs to the nodes


def run(folder: StrPath, analyses: Sequence[Sequence[str]], not_run: Mapping[str, str]) -> None:
    folder = Path(folder)
    rows = [
        {"dataset": dataset, "model": model}
        | ({} if dataset in not_run else _numbers(folder.parent / dataset / model))
        for dataset, model in analyses
    ]
    names = dict.fromkeys(["nodes", "converged"]) | dict.fromkeys(k for row in rows for k in row)
    columns = {name: [row.get(name) for row in rows] for name in ["dataset", "model", *names]}
    columns["note"] = [
        f"Not run. {not_run[dataset]}" if dataset in not_run else "" for dataset, _ in analyses
    ]
    write_table(folder / "study.csv", columns)
    style.save(across_datasets(read_table(folder / "study.csv")), folder / "study")


def _numbers(analysis: Path) -> dict[str, Any]:
    summary = read_json(analysis / "summary.json")
    pairs, edges = summary["possible_pairs"], summary["expected_edges"]
    spread = summary["expected_edges_sd"]  # None from a single network
    row = {
        "nodes": summary["nodes"],
        "total": read_json(analysis.parent / "dataset.json")["total"],
        **{key: summary[key] for key in (*_VERDICT, *_TIES)},
        "density": edges / pairs,
        "density_sd": spread and spread / pairs,
        "mean_degree": (1 if summary["directed"] else 2) * edges / summary["nodes"],
        **{f"mean_{name}": value for name, value in summary["node_means"].items()},
        **{key: summary[key] for key in _CHECKS},
    }
    verdict = read_verdict(analysis)
    judged = {"fit": verdict.fit.headline, "doubts": " ".join(verdict.warnings + verdict.doubts)}
    return row | judged | _shared_parameters(analysis / "parameters.csv", summary["node_means"])


def _shared_parameters(path: Path, of_nodes: Mapping[str, Any]) -> dict[str, float]:
    families: dict[str, dict[str, float]] = {}
    with path.open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            name = from_text(row["parameter"])
            family, indexed, _ = name.partition("[")
            if row["mean"] and not (indexed and family in of_nodes):
                families.setdefault(family, {})[name] = float(row["mean"])
    shared = [means for means in families.values() if len(means) <= _MOST_ELEMENTS]
    return {name: mean for means in shared for name, mean in means.items()}
