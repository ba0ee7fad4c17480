import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from likelynet.core.settings import schema
from likelynet.metrics import catalogue, definitions
from likelynet.metrics.ties import NodeSet, TieList
from likelynet.metrics.uncertainty import top_probability


def network(size, edges, **frame):
    source, target = np.array(edges, np.int64).reshape(-1, 2).T
    frame = NodeSet(tuple(map(str, range(size))), **{"directed": False, "possible": 1} | frame)
    return TieList(frame, source, target, np.ones(len(source), np.int64))


def undefined(ties):
    metrics = catalogue.choose(ties.frame, {})
    return {metric.name for metric in metrics if np.isnan(metric.compute(ties)).all()}


@pytest.mark.filterwarnings("error")
def test_what_is_undefined_on_an_empty_network():
    assert undefined(network(4, [], directed=True, attributes={"sex": tuple("ffmm")})) == {
        *("transitivity", "degree_assortativity", "assortativity[sex]", "modularity"),
        *("mean_path_length", "reciprocity", "eigenvector", "clustering"),
    }


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [3, 8, 50])
def test_assortativity_is_undefined_without_variation(size):
    complete = list(itertools.combinations(range(size), 2))
    ties = network(size + 1, complete, attributes={"sex": (*"f" * size, "m")})
    assert undefined(ties) == {"degree_assortativity", "assortativity[sex]"}


def test_a_triangular_matrix_is_perfectly_nested_in_blocks_of_any_size(monkeypatch):
    ties = network(10, [(r, 5 + c) for r in range(5) for c in range(5 - r)], rows=5)
    assert definitions.nodf(ties) == pytest.approx(100)
    monkeypatch.setattr(definitions, "_OVERLAPS_AT_ONCE", 10)
    assert definitions.nodf(ties) == pytest.approx(100)


@given(st.lists(st.sampled_from([0, 1, 2, 3, np.nan]), min_size=2, max_size=5), st.integers(1, 6))
def test_top_probability_is_that_of_breaking_ties_at_random(values, k):
    defined = [node for node, value in enumerate(values) if not np.isnan(value)]
    tops = [sorted(o, key=lambda n: -values[n])[:k] for o in itertools.permutations(defined)]
    expected = [
        np.mean([n in top for top in tops]) if defined else np.nan for n in range(len(values))
    ]
    np.testing.assert_allclose(top_probability(np.array([values], float), k), expected)


def test_the_schema_names_every_metric():
    frame = network(3, [], attributes={"sex": tuple("ffm")}).frame
    names = schema("outputs")["properties"]["metrics"]["items"]["enum"]
    named = {metric.name for metric in catalogue.choose(frame, {"metrics": names})}
    assert named == {metric.name for metric in catalogue.choose(frame, {})} | {
        *("reciprocity", "nodf"),
        *("mean_strength", "social_differentiation", "index_correlation"),
    }
