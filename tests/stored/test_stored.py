"""Results in each released format version still open. The folders here are never made again.

Each is part of a short three-type fit to the dolphins. In version 2 their counts are spread over
four invented days.
"""

from pathlib import Path

import likelynet
import pytest
from likelynet.core.storage import FORMAT_VERSION, read_json
from likelynet.data.measurements import Measurements
from likelynet.data.subsets import during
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
    assert len(graphs) == 10 and all(graph["9", "10"] for graph in graphs)


def test_version_2_keeps_the_occasions():
    data = Measurements.load(Path(__file__).with_name("version2") / "measurements.npz")
    assert data.occasions.blocks == ("2024-05-01", "2024-05-02", "2024-05-03", "2024-05-04")
    days = [during(data, data.occasions.block == day) for day in range(4)]
    assert sum(day.count.sum() for day in days) == data.count.sum() == 340
