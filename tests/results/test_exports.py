import math
import shutil
import subprocess

import igraph
import networkx as nx
import numpy as np
import pytest
from likelynet.core.tables import read_table
from likelynet.data.measurements import Measurements
from likelynet.posterior.networks import Networks
from likelynet.results.exports import sampled_graphs
from likelynet.results.exports.graphml import write_graphml
from likelynet.study.stages import metrics


def exported(folder):
    metrics.run(folder, {"metrics": ["degree", "clustering"]})
    return str(folder / "network.graphml"), Measurements.load(folder / "measurements.npz")


@pytest.fixture
def run_r(require, tmp_path):
    require(shutil.which("Rscript"), "R, with its igraph package, is not installed")

    def run(code):
        (tmp_path / "script.R").write_text(code, encoding="utf-8")
        return subprocess.check_output(["Rscript", tmp_path / "script.R"], text=True).splitlines()

    return run


@pytest.mark.parametrize("case", ["hostile", "directed", "bipartite", "three_types"])
def test_graphml_holds_the_probabilities_of_edges_csv(analysis, case):
    path, data = exported(analysis(case))
    graph, edges = nx.read_graphml(path), read_table(analysis(case) / "edges.csv")
    edges = edges[(edges.probability >= 0.01) | (edges.observed > 0)]
    assert tuple(graph) == data.labels and graph.size() == len(edges)
    assert graph.is_directed() == (case == "directed")
    for row in edges.itertuples():
        found = graph.edges[row.source, row.target]
        assert found["probability"] == found["weight"] == pytest.approx(row.probability)
        assert found["probability_1"] == pytest.approx(row.probability_1)
        assert found["status"] == row.status
        assert ("observed" in found) == (row.status == "observed")


def test_labels_attributes_and_undefined_values_survive_in_igraph(analysis):
    path, data = exported(analysis("hostile"))
    graph = igraph.Graph.Read_GraphML(path)
    assert graph.vs["name"] == graph.vs["label"] == graph.vs["attribute_label"] == [*data.labels]
    assert graph.vs["=code"] == [*data.attributes["=code"]]
    for name in "grade", "precision":
        expected = [float(text or "nan") for text in data.attributes[name]]
        np.testing.assert_array_equal(graph.vs[name], expected)
    (unobserved,) = graph.es.select(status="unobserved")
    assert math.isnan(unobserved["observed"]) and math.isnan(unobserved["residual"])
    nodes = read_table(analysis("hostile") / "node_metrics.csv").query("metric == 'clustering'")
    assert tuple(nodes.node) == data.labels
    np.testing.assert_allclose(graph.vs["mean_clustering"], nodes["mean"])


def test_igraph_knows_the_two_sides(analysis):
    graph = igraph.Graph.Read_GraphML(exported(analysis("bipartite"))[0])
    assert [side.vcount() for side in graph.bipartite_projection()] == [6, 9]


def test_control_characters_become_their_symbols(tmp_path):
    labels = ["a\a", "a\x1b", "a\t"]
    write_graphml(tmp_path / "g.graphml", labels, [], False, {"name": ("string", labels)}, {})
    assert igraph.Graph.Read_GraphML(str(tmp_path / "g.graphml")).vs["name"] == ["a␇", "a␛", "a\t"]


def test_labels_and_undefined_values_survive_in_r(analysis, run_r):
    path, data = exported(analysis("hostile"))
    *names, missing = run_r(
        f'g <- igraph::read_graph("{path}", "graphml")\n'
        'for (name in igraph::V(g)$name) cat(as.character(charToRaw(name)), "\\n")\n'
        "cat(which(is.na(igraph::V(g)$grade)), sum(is.na(igraph::E(g)$observed)))"
    )
    assert tuple(bytes.fromhex(name).decode() for name in names) == data.labels
    assert missing == "2 1"


def test_the_documented_python_loop(analysis, documented):
    folder, scope = analysis("directed"), {}
    exec(documented("sampled_graphs").replace("results/dolphins/two_types", str(folder)), scope)
    stored = Networks.load(folder / "networks.npz")
    for graph, network, diameter in zip(
        sampled_graphs(folder), stored, scope["diameters"], strict=True
    ):
        converted = graph.to_networkx(vertex_attr_hashable="name")
        ends = zip(network.source, network.target, strict=True)
        assert set(converted.edges) == {(f"n{a}", f"n{b}") for a, b in ends}
        assert graph["draw"] == network.draw
        assert diameter == max(max(ends.values()) for _, ends in nx.shortest_path_length(converted))


@pytest.mark.parametrize("case", ["three_types", "directed"])
def test_the_documented_r_loop(analysis, documented, run_r, case):
    folder = analysis(case)
    exported(folder)
    code = documented("read_array").replace("results/dolphins/two_types", str(folder))
    last = "g <- sampled_graph(30); cat(t(as_edgelist(g)), E(g)$type, '\\n')"
    diameters, ties = run_r(f"{code}\ncat(diameters, '\\n')\n{last}")
    graphs = list(sampled_graphs(folder))
    assert list(map(int, diameters.split())) == [graph.diameter() for graph in graphs]
    ends = [graphs[-1].vs[node]["name"] for edge in graphs[-1].get_edgelist() for node in edge]
    assert ties.split() == [*ends, *map(str, graphs[-1].es["type"])]
