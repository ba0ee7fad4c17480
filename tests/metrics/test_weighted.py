"""Metrics of strengths, against networkx and dense formulas."""

import networkx as nx
import numpy as np
import pytest
from likelynet.data.pairs.design import PairDesign
from likelynet.metrics import catalogue
from likelynet.metrics.ties import NodeSet, TieList
from models.surveys import survey
from numpy.testing import assert_allclose


@pytest.fixture(params=[False, True], ids=["undirected", "directed"])
def network(request):
    """The metrics by name, the dense strengths, the design, and a networkx graph."""
    directed = request.param
    data = survey(12, "arcs" if directed else "pairs", exposure=2.0, most=9, unobserved=0.1)
    design = PairDesign(data, directed, "exposure", False)
    pairs, frame = design.listed, NodeSet.of(design, weighted=True)
    weight = np.random.default_rng(0).gamma(1 + pairs.count[:, 0])
    ties = TieList(frame, pairs.source, pairs.target, np.ones(len(pairs), int), weight)
    chosen = catalogue.choose(frame, {"assortativity_by": ["group", "numeric(age)"]})
    dense = np.zeros((12, 12))
    dense[pairs.source, pairs.target] = weight
    dense = dense if directed else dense + dense.T
    graph = nx.from_numpy_array(dense, create_using=nx.DiGraph if directed else nx.Graph)
    return {metric.name: metric.compute(ties) for metric in chosen}, dense, design, graph


def test_sums_and_spreads(network):
    found, dense, design, _ = network
    pairs = design.listed
    strengths, seen = dense[pairs.source, pairs.target], pairs.observed
    assert_allclose(found["out_degree" if design.directed else "degree"], dense.sum(1))
    assert_allclose(found["in_degree" if design.directed else "degree"], dense.sum(0))
    assert found["mean_strength"] == pytest.approx(strengths.mean())
    assert found["social_differentiation"] == pytest.approx(strengths.std() / strengths.mean())
    index = pairs.count[seen, 0] / pairs.effort[seen, 0]
    assert found["index_correlation"] == pytest.approx(np.corrcoef(index, strengths[seen])[0, 1])
    assert not found.keys() & {"edges", "density", "components"}


def test_centralities(network):
    found, dense, _, graph = network
    lengths = nx.betweenness_centrality(
        graph, normalized=False, weight=lambda a, b, e: 1 / e["weight"]
    )
    assert_allclose(found["betweenness"], list(lengths.values()))
    both = nx.from_numpy_array(dense + dense.T)
    vector = np.array([*nx.eigenvector_centrality(both, tol=1e-12, weight="weight").values()])
    assert_allclose(found["eigenvector"], vector / vector.max())


def test_triangles(network):
    found, dense, *_ = network
    scaled = (dense + dense.T) / (dense + dense.T).max()
    closed = np.einsum("ij,jk,ki->i", scaled, scaled, scaled)
    possible = np.einsum("ij,jk,ki->i", scaled, 1 - np.eye(12), scaled)
    assert_allclose(found["clustering"], closed / possible)
    assert found["transitivity"] == pytest.approx(closed.sum() / possible.sum())


def test_mixing(network):
    found, dense, design, _ = network

    def correlation(of_source, of_target):
        ends = [values.ravel() for values in np.meshgrid(of_source, of_target, indexing="ij")]
        moments = np.cov(ends, aweights=dense.ravel())
        return moments[0, 1] / np.sqrt(moments[0, 0] * moments[1, 1])

    age, group = np.array(design.data.attributes["age"], float), design.data.attributes["group"]
    assert found["assortativity[numeric(age)]"] == pytest.approx(correlation(age, age))
    assert found["degree_assortativity"] == pytest.approx(correlation(dense.sum(1), dense.sum(0)))
    member = np.array(group)[:, None] == ["a", "b"]
    mixing = member.T @ dense @ member / dense.sum()
    chance = (mixing @ mixing).sum()
    assert found["assortativity[group]"] == pytest.approx((mixing.trace() - chance) / (1 - chance))
    if design.directed:
        assert found["reciprocity"] == pytest.approx(np.minimum(dense, dense.T).sum() / dense.sum())


def test_modularity_finds_two_clans_that_only_the_weights_show():
    design = PairDesign(survey(12), False, "exposure", False)
    source, target = np.triu_indices(12, 1)
    weight = np.where(source % 2 == target % 2, 6.0, 1.0)
    frame = NodeSet.of(design, weighted=True)
    (metric,) = catalogue.choose(frame, {"metrics": ["modularity"]})
    ties = TieList(frame, source, target, np.ones(66, int), weight)
    assert metric.compute(ties) == pytest.approx(30 * 6 / (30 * 6 + 36) - 0.5)
