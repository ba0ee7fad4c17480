import gzip

import networkx as nx
import pytest
from readers.measured import arcs, notes, pairs

WRITERS = [nx.generate_graphml, nx.generate_gml, nx.generate_pajek]


@pytest.mark.parametrize("generate", WRITERS)
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_what_networkx_writes(read, generate, kind):
    graph = kind()
    graph.add_nodes_from(["José", "007", "NA", "Kim Lee"])
    graph.add_weighted_edges_from(
        [("José", "007", 2), ("José", "007", 1), ("007", "NA", 5), ("NA", "NA", 1)]
    )
    data = read("\n".join(generate(graph)))
    assert data.labels == ("José", "007", "NA", "Kim Lee")
    assert arcs(data) == {("José", "007"): 3, ("007", "NA"): 5}
    assert data.ordered == graph.is_directed()
    assert "1 self-tie" in notes(data)


@pytest.mark.parametrize("generate", WRITERS[:2])
def test_attributes_of_nodes_and_edges(read, refusal, generate):
    graph = nx.Graph()
    graph.add_nodes_from([("bee", {"bipartite": 1}), ("rose", {"bipartite": 0, "height": 3})])
    graph.add_edge("bee", "rose", seen=2, hours=1.5)
    text = "\n".join(generate(graph))
    data = read(gzip.compress(text.encode()), count="seen", exposure="hours", bipartite=True)
    assert (data.labels, data.rows, data.attribute("height")) == (("rose", "bee"), 1, ("3", ""))
    assert (arcs(data), data.exposure.tolist()) == ({("rose", "bee"): 2}, [1.5])
    assert "edge 1" in refusal(text, count="hours")


def test_pajek_sections(read):
    start = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n2 1 4\n'
    assert arcs(read(start + "*Edges\n")) == {("b", "a"): 4}
    mixed = read(start + "*Edges\n2 3 1\n")
    assert arcs(mixed) == {("b", "a"): 4, ("b", "c"): 1, ("c", "b"): 1}
    assert "an arc both ways" in notes(mixed)
    two_mode = read("*Vertices 3 1\n*Edges\n1 2 4\n1 3\n")
    assert (two_mode.rows, pairs(two_mode)) == (1, {("1", "2"): 4, ("1", "3"): 1})


@pytest.mark.parametrize("text", ["<graphml><graph>", "graph [ node [", "*Vertices 2\n*Arcs\n1 9"])
def test_damaged_graphs(refusal, text):
    assert "not valid" in refusal(text)
