"""Results in each released format version still open. The folders here are never made again.

Each is part of a short three-type fit to the dolphins.
"""

from pathlib import Path

import likelynet
import pytest
from likelynet.core.storage import FORMAT_VERSION, read_json
from likelynet.exports import sampled_graphs
from likelynet.tables import read_table


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_stored_results_give_their_own_numbers_again(version):
    folder = Path(__file__).with_name(f"version{version}")
    posterior, edges = likelynet.load(folder), read_table(folder / "edges.csv")
    again = posterior.edge_probabilities(zip(edges["source"], edges["target"], strict=True))
    assert again == pytest.approx(edges["probability"].to_numpy(), abs=1e-8)
    assert again.sum() == pytest.approx(read_json(folder / "summary.json")["expected_edges"])
    graphs = list(sampled_graphs(folder))
    assert len(graphs) == 10 and all(graph.are_adjacent("9", "10") for graph in graphs)
