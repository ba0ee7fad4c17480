"""The compiled sweep against the definitions of its statistics."""

import numpy as np
import pytest
from learned.reference import statistics
from likelynet import inference
from likelynet.models.learned import groups, sweep, walks
from models.surveys import from_counts
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.slow  # the first use compiles


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("size", "density", "hub"), [(6, 0.5, 9), (14, 0.15, 3), (14, 0.7, 8)])
def test_each_change_is_that_of_the_statistics_as_the_ties_flip(size, density, hub, directed):
    rng = np.random.default_rng(size)
    pairs = ~np.eye(size, dtype=bool) if directed else np.tri(size, k=-1, dtype=bool).T
    arcs, keys = pairs & (rng.random((size, size)) < density), np.flatnonzero(pairs)
    weights, thresholds = rng.normal(0, 0.1, sweep.COLUMNS), rng.normal(size=(3, len(keys)))
    swept = sweep.sweep(size, directed, np.flatnonzero(arcs), keys, weights, thresholds, hub=hub)
    assert (swept.tied != arcs.flat[keys]).any()
    assert_allclose(swept.log_odds, swept.changes @ weights, atol=1e-12)
    for key, found, tied in zip(keys, swept.changes, swept.tied, strict=True):
        arcs.flat[key] = True
        change = statistics(arcs, directed, hub)
        arcs.flat[key] = False
        change -= statistics(arcs, directed, hub)
        if not directed:
            found[:2] = found[:2].sum(), 0
        assert_allclose(found, change, atol=1e-9)
        arcs.flat[key] = tied
    links = (arcs | arcs.T).astype(int)
    assert_array_equal(swept.degree, links.sum(1))
    assert_array_equal(swept.triangles, np.diag(links @ links @ links) / 2)


@pytest.mark.parametrize(("pull", "left"), [(-50, 9), (50, 2)])
def test_a_sweep_stops_at_its_floor_and_ceiling(pull, left):
    keys = np.flatnonzero(np.tri(7, k=-1).T)
    thresholds = np.array([np.full(len(keys), pull), *np.zeros((2, len(keys)))])
    swept = sweep.sweep(7, False, keys[::4], keys, np.zeros(sweep.COLUMNS), thresholds, 2, 9)
    assert swept.tied.sum() == left


def test_labels_are_compared_eight_at_a_time_as_one_by_one():
    rng = np.random.default_rng(1)
    labels = rng.choice([0, 1, 63], (groups.FOLDS, 9, groups.SORTINGS)).astype(np.uint8)
    source, target = np.triu_indices(9, 1)
    fold = [groups._fold(i, j) for i, j in zip(source, target, strict=True)]
    expected = (labels[fold, source] == labels[fold, target]).sum(1)
    assert_array_equal(groups._together(labels.view(np.uint64), source, target), expected)


def test_walks_are_those_of_the_other_folds_beyond_what_degrees_explain():
    size, rng = 15, np.random.default_rng(1)
    seen = np.triu(rng.random((size, size)) < 0.3, 1)
    data = from_counts(dict.fromkeys(zip(*seen.nonzero(), strict=True), 1), size)
    source, target = np.triu_indices(size, 1)
    found = walks.Walks(inference.build(data, {}).design).score(source, target)
    fold = groups.folds(*np.indices((size, size)).reshape(2, -1)).reshape(size, size)
    for i, j, score in zip(source, target, found, strict=True):
        others = 1.0 * ((seen | seen.T) & (fold != fold[i, j]))
        degree = others.sum(1)
        step = (others - np.outer(degree, degree) / degree.sum()) / (degree + degree.mean())
        excess = 8 * degree.sum() * (step @ step @ step)[i, j] / (degree[i] + degree.mean())
        assert score == pytest.approx(np.sign(excess) * np.log1p(abs(excess)), abs=1e-4)


def test_companions_hold_nearly_every_pair_that_is_mostly_in_one_group():
    source, target = np.triu_indices(800, 1)
    chance = np.where(source // 20 == target // 20, 0.3, 0.001)
    seen = np.random.default_rng(1).random(len(source)) < chance
    data = from_counts(dict.fromkeys(zip(source[seen], target[seen], strict=True), 1), 800)
    design = inference.build(data, {}).design
    sorted_into = groups.Groups(design)
    close = design.keys(source, target)[sorted_into.score(source, target) > 1]
    found = np.unique(design.keys(*sorted_into.companions()))
    assert len(close) > 3000
    assert np.isin(close, found).mean() > 0.99
    assert len(found) < len(source) / 10
