"""Stage: edge probabilities, the nodes' table and sampled networks."""

from pathlib import Path

import numpy as np

from likelynet import inference
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, write_json
from likelynet.core.tables import write_table
from likelynet.data.pairs.design import PairDesign
from likelynet.metrics import weighted
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.metrics.uncertainty import summarise
from likelynet.posterior.networks import Networks

#: By default, the sampled networks visit about this many pairs between them.
_PAIR_BUDGET = 20_000_000


def _headline_metrics(design: PairDesign, networks: Networks) -> dict[str, dict[str, float]]:
    """Those that the verdict gives of strengths, whichever metrics were asked for."""
    frame = NodeSet.of(design, weighted=True)
    metrics = weighted.social_differentiation, weighted.index_correlation
    values = [[metric(TieList.of(frame, network)) for metric in metrics] for network in networks]
    found = summarise(np.array(values))
    return {
        metric.__name__: {key: found[key][index] for key in ("mean", "lower", "upper")}
        for index, metric in enumerate(metrics)
    }


def run(folder: StrPath, outputs: Settings) -> None:
    folder = Path(folder)
    posterior = inference.load(folder)
    tables = posterior.ties.tables()
    write_table(folder / "edges.csv", tables.edges)
    write_table(folder / "nodes.csv", tables.nodes)
    summary, work = tables.summary, tables.network_work
    del tables
    count = outputs.get("networks") or int(np.clip(_PAIR_BUDGET / work, 20, 1000))
    directed = posterior.model.directed
    networks = Networks.gather(posterior.sample_networks(count), posterior.labels, directed)
    networks.save(folder / "networks.npz")
    spread = np.diff(networks.arrays["offsets"]).std(ddof=1) if count > 1 else None
    if "strengths" in summary:
        spread = None
        summary["strengths"] |= _headline_metrics(posterior.model.design, networks)
    write_json(folder / "ties.json", summary | {"expected_edges_sd": spread, "networks": count})
