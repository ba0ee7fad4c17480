import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from likelynet.report.figures import checks, style
from likelynet.report.figures.layout import positions
from likelynet.report.figures.lettering import lettering
from likelynet.report.figures.paper import type_boundaries
from likelynet.report.paper.estimates import mean_of, spread_of
from matplotlib.colors import to_rgb
from scipy.spatial.distance import pdist
from scipy.stats import poisson

# The usual projections of linear RGB onto what is seen without red, or without green, cones.
DICHROMATS = [
    [[0.1124, 0.8876, 0], [0.1124, 0.8876, 0], [0.0040, -0.0040, 1]],
    [[0.2928, 0.7072, 0], [0.2928, 0.7072, 0], [-0.0223, 0.0223, 1]],
]


@settings(max_examples=25)
@given(st.integers(1, 90), st.floats(0, 3), st.integers(0, 99))
def test_a_layout_gives_each_node_its_own_place_and_the_same_one_each_time(size, degree, seed):
    rng = np.random.default_rng(seed)
    source, target = np.nonzero(np.triu(rng.random((size, size)) < degree / size, 1))
    weight = rng.uniform(0.01, 1, len(source))
    points = positions(size, source, target, weight)
    assert np.isfinite(points).all()
    assert pdist(points).min(initial=1) > 1e-3
    np.testing.assert_array_equal(points, positions(size, source, target, weight))


def test_the_shaded_ranges_end_where_two_types_are_equally_likely():
    rates, shares = np.array([0.02, 5.1, 22.0]), np.array([0.58, 0.28, 0.14])
    counts = np.arange(40)
    likeliest = (poisson.pmf(counts[:, None], rates) * shares).argmax(axis=1)
    np.testing.assert_array_equal(
        np.searchsorted(type_boundaries(rates, shares), counts), likeliest
    )


def test_the_discrepancy_scatter_marks_the_draws_above_the_diagonal():
    table = pd.DataFrame({"observed": [1, 2, 3, 4], "replicated": [2, 1, np.inf, 9]})
    axes = style.blank(3).subplots()
    checks.draw_discrepancy(axes, table, "replicated")
    below, above = (dots.get_offsets().tolist() for dots in axes.collections)
    assert (below, above) == ([[2, 1]], [[1, 2], [4, 9]])
    assert axes.get_xlim() == axes.get_ylim()


def test_a_bin_outside_its_band_is_marked():
    check = {"low": [0, 1, 2], "high": [0, 1, 5], "observed": [5, 9, 0]}
    check |= {"mean": [5, 3, 1], "lower": [3, 1, 0], "upper": [7, 5, 2]}
    axes = style.blank(3).subplots()
    checks.draw_histogram_check(axes, check, "Count", "Pairs")
    points = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert points["Data, outside"] == [[1, 9]]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["0", "1", "2+"]


@pytest.mark.filterwarnings("error")
def test_any_label_can_be_saved_whatever_the_users_settings(tmp_path):
    labels = ["$x^$", "a_b & 100%", "海豚", "دلفين", "\U0010fffd", "two\nlines", "x" * 500]
    shown = lettering(labels)
    assert shown.texts[:2] == labels[:2]
    assert shown.texts[4:6] == ["<10FFFD>", "two lines"]
    assert len(shown.texts[6]) < 25
    for name in "first", "second":
        with mpl.rc_context({"text.usetex": True}):
            with style.theme():
                figure, (axes,) = style.panels(["Labels"], 2)
                axes.set_yticks(range(len(labels)), shown.texts, fontfamily=shown.families)
            style.save(figure, tmp_path / name, dpi=50)
    for suffix in "png", "pdf":
        assert (tmp_path / f"first.{suffix}").read_bytes() == (
            tmp_path / f"second.{suffix}"
        ).read_bytes()


@pytest.mark.parametrize("vision", DICHROMATS)
def test_the_four_chains_differ_in_colour_for_colour_blind_readers(vision):
    linear = np.array([to_rgb(colour) for colour in style.colours(4)]) ** 2.2
    seen = (linear @ np.transpose(vision)).clip(0, 1) ** (1 / 2.2)
    assert pdist(seen).min() > 0.15


def test_monte_carlo_errors_match_the_scatter_of_correlated_chains():
    rng = np.random.default_rng(0)
    chains = rng.normal(size=(300, 4000))
    for step in range(1, 4000):
        chains[:, step] = 0.8 * chains[:, step - 1] + 0.6 * chains[:, step]
    for estimator in mean_of, spread_of:
        values, errors = np.array([estimator(chain) for chain in chains]).T
        assert errors.mean() == pytest.approx(values.std(), rel=0.15)
