"""The sampled networks of a finished analysis, as graphs."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from likelynet import inference
from likelynet.core.storage import StrPath
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.posterior.networks import Networks

if TYPE_CHECKING:
    import igraph


def sampled_graphs(folder: StrPath) -> Iterator["igraph.Graph"]:
    """Each stored network: its `draw`, node names and attributes, edge `type` and any `weight`."""
    frame = NodeSet.of(inference.load(folder).model.design)
    for network in Networks.load(Path(folder) / "networks.npz"):
        graph = TieList.of(frame, network).labelled()
        graph["draw"] = network.draw
        yield graph
