"""The compiled sweep against the definitions of its statistics."""

import numpy as np
import pytest
from learned.reference import statistics
from likelynet.models.learned import groups, sweep
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.slow  # the first use compiles


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("size", "density"), [(6, 0.5), (14, 0.15), (14, 0.7)])
def test_each_change_is_that_of_the_statistics_as_the_ties_flip(size, density, directed):
    rng = np.random.default_rng(size)
    pairs = ~np.eye(size, dtype=bool) if directed else np.tri(size, k=-1, dtype=bool).T
    arcs, keys = pairs & (rng.random((size, size)) < density), np.flatnonzero(pairs)
    weights, thresholds = rng.normal(0, 0.1, sweep.COLUMNS), rng.normal(size=(2, len(keys)))
    swept = sweep.sweep(size, directed, np.flatnonzero(arcs), keys, weights, thresholds)
    assert (swept.tied != arcs.flat[keys]).any()
    assert_allclose(swept.log_odds, swept.changes @ weights, atol=1e-12)
    for key, found, tied in zip(keys, swept.changes, swept.tied, strict=True):
        arcs.flat[key] = True
        change = statistics(arcs, directed)
        arcs.flat[key] = False
        change -= statistics(arcs, directed)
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
    thresholds = np.array([np.full(len(keys), pull), np.zeros(len(keys))])
    swept = sweep.sweep(7, False, keys[::4], keys, np.zeros(sweep.COLUMNS), thresholds, 2, 9)
    assert swept.tied.sum() == left


def test_labels_are_compared_eight_at_a_time_as_one_by_one():
    rng = np.random.default_rng(1)
    labels = rng.choice([0, 1, 63], (groups.FOLDS, 9, groups.SORTINGS)).astype(np.uint8)
    source, target = np.triu_indices(9, 1)
    fold = [groups._fold(i, j) for i, j in zip(source, target, strict=True)]
    expected = (labels[fold, source] == labels[fold, target]).sum(1)
    assert_array_equal(groups._together(labels.view(np.uint64), source, target), expected)
