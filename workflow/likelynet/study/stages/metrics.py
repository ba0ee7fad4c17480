"""Stage: metrics of the sampled networks, and network.graphml."""

import sys
from collections.abc import Iterable
from pathlib import Path

from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.core.folder import as_shown
from likelynet.core.settings import Settings, with_defaults
from likelynet.core.storage import StrPath, read_json
from likelynet.core.tables import write_table
from likelynet.metrics import catalogue, custom
from likelynet.metrics.evaluation import NETWORK_COLUMNS, NODE_COLUMNS, MetricTable, evaluate
from likelynet.metrics.library import import_igraph_without_plotting
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.models.strength import settings as strengths
from likelynet.posterior.networks import Networks
from likelynet.results.exports import write_network
from likelynet.study.stages import answers


def _chosen(frame: NodeSet, outputs: Settings) -> list[catalogue.Metric]:
    metrics = catalogue.choose(frame, outputs)
    for entry in outputs.get("custom_metrics", []):
        metric = custom.load(entry)
        if any(metric.name == other.name for other in metrics):
            raise UserError(
                f"custom_metrics: there is already a metric '{metric.name}'. Rename the function."
            )
        metrics.append(metric)
    return metrics


def _cautions(folder: Path, metrics: Iterable[str]) -> list[str]:
    """For each metric, why the predictive checks put its interval in doubt."""
    checks = folder / "checks.json"
    doubts = read_json(checks).get("doubts", []) if checks.exists() else []
    return [" ".join(d["caution"] for d in doubts if name in d["metrics"]) for name in metrics]


def run(folder: StrPath, outputs: Settings) -> None:
    folder, outputs = Path(folder), with_defaults("outputs", outputs)
    posterior = inference.load(folder)
    model, seed = posterior.model, posterior.sampling["seed"]
    answers.write(folder, posterior, wanted=outputs.get("metrics") != [])
    del posterior  # The draws are large, and not needed.
    frame = NodeSet.of(model.design, strengths.wanted(model.settings))
    whole, per_node = MetricTable(NETWORK_COLUMNS), MetricTable(NODE_COLUMNS)
    if metrics := _chosen(frame, outputs):
        import_igraph_without_plotting()
        networks = Networks.load(folder / "networks.npz")
        # A multigraph's types have no end: its levels are any tie, and parallel ties.
        min_types = range(1, 3 if model.settings["network"] == "multigraph" else model.types)
        face_value = TieList.at_face_value(model.design, frame.weighted)
        whole, per_node = evaluate(metrics, networks, face_value, min_types, outputs, seed)
    columns = whole.columns()
    write_table(folder / "metrics.csv", columns | {"caution": _cautions(folder, columns["metric"])})
    write_table(folder / "node_metrics.csv", per_node.columns())
    any_tie = [block for block in per_node.blocks if block["min_type"][0] == 1]
    write_network(folder, frame, {block["metric"][0]: block["mean"] for block in any_tie})
    for block in whole.blocks:
        if not block["networks"][0]:
            print(f"{as_shown(folder)}: {block['metric'][0]}. {block['note'][0]}", file=sys.stderr)
