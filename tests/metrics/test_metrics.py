import itertools
import math
import subprocess
import sys
import warnings

import networkx as nx
import numpy as np
import pytest
from likelynet.core.errors import UserError
from likelynet.core.tables import read_table
from likelynet.data.measurements import Measurements
from likelynet.metrics import budget
from likelynet.posterior.networks import Networks
from likelynet.study.stages import metrics


def tables(folder, **outputs):
    metrics.run(folder, outputs)
    return read_table(folder / "metrics.csv"), read_table(folder / "node_metrics.csv")


def as_graph(data, directed, source, target):
    graph = nx.empty_graph(data.size, nx.DiGraph if directed else nx.Graph)
    graph.add_edges_from(zip(source.tolist(), target.tolist(), strict=True))
    for name, values in data.attributes.items():
        typed = {n: int(v) - 20_000_000 if v.isdigit() else v for n, v in enumerate(values) if v}
        nx.set_node_attributes(graph, typed, name)
    return graph


def plain_nodf(graph, rows):
    overlaps = []
    for side in range(rows), range(rows, len(graph)):
        for pair in itertools.combinations(side, 2):
            fewer, more = sorted((set(graph[node]) for node in pair), key=len)
            overlaps.append(len(fewer & more) / len(fewer) if 0 < len(fewer) < len(more) else 0)
    return 100 * np.mean(overlaps)


def eigenvector(graph):
    *smaller, largest = sorted(nx.connected_components(graph), key=len)
    if smaller and len(smaller[-1]) == len(largest):
        return [math.nan] * len(graph)
    values = nx.eigenvector_centrality(graph.subgraph(largest), max_iter=100_000, tol=1e-12)
    return [values.get(node, 0) / max(values.values()) for node in graph]


def by_networkx(graph, rows):
    flat = graph.to_undirected()
    lengths = [d for _, ends in nx.shortest_path_length(graph) for d in ends.values() if d]
    clustering = nx.clustering(flat)
    found = {
        "edges": graph.number_of_edges(),
        "components": nx.number_connected_components(flat),
        "largest_component": max(map(len, nx.connected_components(flat))),
        "degree_assortativity": nx.degree_assortativity_coefficient(graph),
        "mean_path_length": np.mean(lengths),
        "betweenness": list(nx.betweenness_centrality(graph, normalized=False).values()),
        "eigenvector": eigenvector(flat),
    }
    if rows:
        found["connectance"] = nx.bipartite.density(graph, range(rows))
        found["nodf"] = plain_nodf(graph, rows)
    else:
        found["density"] = nx.density(graph)
        found["transitivity"] = nx.transitivity(flat)
        found["clustering"] = [clustering[n] if flat.degree[n] > 1 else math.nan for n in graph]
    if graph.is_directed():
        found["reciprocity"] = nx.reciprocity(graph)
        found["in_degree"] = [degree for _, degree in graph.in_degree]
        found["out_degree"] = [degree for _, degree in graph.out_degree]
    else:
        found["degree"] = [degree for _, degree in graph.degree]
    if known := nx.get_node_attributes(graph, "club"):
        clubs, ages = graph.subgraph(known), graph.subgraph(nx.get_node_attributes(graph, "age"))
        found["assortativity[club]"] = nx.attribute_assortativity_coefficient(clubs, "club")
        found["assortativity[numeric(age)]"] = nx.numeric_assortativity_coefficient(ages, "age")
    return found


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("case", "min_type"),
    [("undirected", 1), ("directed", 1), ("bipartite", 1), ("three_types", 1), ("three_types", 2)],
)
def test_metrics_agree_with_networkx(analysis, case, min_type):
    folder = analysis(case)
    data, sampled = (
        Measurements.load(folder / "measurements.npz"),
        Networks.load(folder / "networks.npz"),
    )
    chosen = {"assortativity_by": ["club", "numeric(age)"]} if data.attributes else {}
    both = [table[table.min_type == min_type] for table in tables(folder, **chosen)]
    strong = [(n.source[n.type >= min_type], n.target[n.type >= min_type]) for n in sampled]
    references = [by_networkx(as_graph(data, sampled.directed, *s), data.rows) for s in strong]
    face = by_networkx(as_graph(data, sampled.directed, data.source, data.target), data.rows)
    assert {*both[0].metric, *both[1].metric} == {*face, "modularity"}
    for name in face:
        rows = both[np.ndim(face[name])].query("metric == @name")
        values = np.array([reference[name] for reference in references], float)
        low, high = np.nanquantile(values, [0.025, 0.975], axis=0, method="weibull")
        expected = {
            "mean": np.nanmean(values, axis=0),
            "sd": np.nanstd(values, axis=0, ddof=1),
            "lower": low,
            "upper": high,
            "undefined": np.isnan(values).sum(axis=0),
            "networks": 30,
            "face_value": face[name] if min_type == 1 else math.nan,
        }
        for column, value in expected.items():
            np.testing.assert_allclose(rows[column], value, 1e-7, 1e-7, err_msg=f"{name} {column}")


def test_modularity_is_that_of_the_plain_communities(analysis):
    """The dolphins' strong ties form separate cliques, which any algorithm finds."""
    folder, values = analysis("three_types"), []
    for network in Networks.load(folder / "networks.npz"):
        graph = nx.Graph(np.c_[network.source, network.target][network.type == 2].tolist())
        values.append(
            nx.community.modularity(graph, nx.community.louvain_communities(graph, seed=1))
        )
    whole, _ = tables(folder, metrics=["modularity"])
    assert whole["mean"][1] == pytest.approx(np.mean(values))


def test_density_leaves_out_impossible_pairs(analysis):
    edges, density = tables(analysis("enclosures"), metrics=["edges", "density"])[0].itertuples()
    possible = 2 * math.comb(6, 2) - 1
    assert density.mean == pytest.approx(edges.mean / possible)
    data = Measurements.load(analysis("enclosures") / "measurements.npz")
    counted = (data.source // 6 == data.target // 6) & (data.target != 1)
    assert density.face_value == pytest.approx(counted.sum() / possible)


def test_each_side_has_its_own_top_k(analysis):
    _, nodes = tables(analysis("bipartite"), metrics=["degree"], top_k=2)
    assert nodes.top_probability[:6].sum() == pytest.approx(2)
    assert nodes.top_probability[6:].sum() == pytest.approx(2)


def test_a_multigraph_has_rows_for_any_tie_and_for_parallel_ties(analysis):
    whole, _ = tables(analysis("multigraph"), metrics=["edges"])
    sampled = Networks.load(analysis("multigraph") / "networks.npz")
    expected = [np.mean([(n.type >= least).sum() for n in sampled]) for least in (1, 2)]
    assert list(whole["mean"]) == pytest.approx(expected)


def test_a_slow_metric_is_left_out_with_its_reason_unless_named(analysis, monkeypatch, capsys):
    monkeypatch.setitem(budget.LARGEST_WORK, "quadratic", 100)
    whole, nodes = tables(analysis("undirected"))
    skipped = whole[whole.networks == 0]
    assert set(skipped.metric) == {"betweenness", "mean_path_length"}
    assert skipped.note.str.contains("slow with 16 nodes").all() and skipped["mean"].isna().all()
    assert "betweenness" in capsys.readouterr().err and "betweenness" not in set(nodes.metric)
    _, nodes = tables(analysis("undirected"), metrics=["betweenness"])
    assert set(nodes.networks) == {30}


def test_a_subset_of_the_networks_is_evenly_spaced(analysis):
    whole, _ = tables(analysis("undirected"), metrics=["edges"], metric_networks=10)
    sizes = [len(n.source) for n in Networks.load(analysis("undirected") / "networks.npz")]
    assert (whole.networks[0], whole["mean"][0]) == (10, pytest.approx(np.mean(sizes[::3])))


def test_a_metric_that_does_not_apply_says_so(analysis):
    whole, _ = tables(analysis("two_types"), metrics=["reciprocity", "nodf"])
    assert "directed" in whole.note[0] and "bipartite" in whole.note[1]


def test_the_same_seed_gives_the_same_tables(analysis):
    first, second = (tables(analysis("sparse"), metric_networks=3) for _ in range(2))
    assert first[0].equals(second[0]) and first[1].equals(second[1])


@pytest.mark.parametrize(
    ("outputs", "loaded"), [({"metrics": []}, "[]"), ({"metric_networks": 1}, "['igraph']")]
)
def test_the_stage_imports_no_more_than_it_needs(analysis, outputs, loaded):
    script = (
        "import sys; from likelynet.study.stages import metrics\n"
        f"metrics.run(sys.argv[1], {outputs})\n"
        "print([name for name in ('igraph', 'matplotlib', 'pandas') if name in sys.modules])"
    )
    command = [sys.executable, "-c", script, analysis("two_types")]
    assert subprocess.check_output(command, text=True).strip() == loaded


@pytest.mark.parametrize(
    ("term", "message"), [("clubs", "Did you mean 'club'"), ("numeric(club)", "needs numbers")]
)
def test_a_wrong_attribute_is_named(analysis, term, message):
    with pytest.raises(UserError, match=message):
        tables(analysis("undirected"), assortativity_by=[term])


def test_the_users_own_metrics(analysis, documented, tmp_path):
    file, folder = tmp_path / "my metrics; 1.py", analysis("undirected")
    file.write_text(
        documented("def triangles")
        + "def wreck(graph): graph.delete_edges(graph.es); return 0\n"
        + "def odd(graph): return None if graph.ecount() % 2 else graph.ecount()\n"
        + "def clubbed(graph): return [v.degree() if v['club'] else None for v in graph.vs]\n"
    )
    entries = [f"{file}:{name}" for name in ("wreck", "triangles", "odd", "clubbed")]
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        whole, nodes = tables(folder, metrics=[], custom_metrics=entries)
    graphs = [
        nx.Graph(np.c_[n.source, n.target].tolist()) for n in Networks.load(folder / "networks.npz")
    ]
    triangles = [sum(nx.triangles(graph).values()) / 3 for graph in graphs]
    even = [graph.size() for graph in graphs if graph.size() % 2 == 0]
    assert list(whole["mean"]) == pytest.approx([0, np.mean(triangles), np.mean(even)])
    assert list(whole.undefined) == [0, 0, 30 - len(even)] and 0 < len(even) < 30
    assert list(nodes.undefined) == [0, 0, 0, 30] * 4


@pytest.mark.parametrize(
    ("code", "name", "message"),
    [
        ("def f(graph):\n    return 1 / 0", "f", r"own.py, line 2: ZeroDivisionError"),
        ("\n\ndef f(graph:", "f", r"own.py, line 3: SyntaxError"),
        ("def girth(graph): pass", "grith", "Did you mean 'girth'"),
        ("def f(graph): return [1, 2]", "f", "each of the 13 nodes"),
        ("def f(graph): return 'many'", "f", "It returned 'many'"),
        ("def edges(graph): return 1", "edges", "already a metric 'edges'"),
        (None, "f", "no Python file"),
    ],
)
def test_a_mistake_in_the_users_metric_is_named(analysis, tmp_path, code, name, message):
    if code:
        (tmp_path / "own.py").write_text(code)
    with pytest.raises(UserError, match=message):
        tables(analysis("two_types"), custom_metrics=[f"{tmp_path / 'own.py'}:{name}"])
