"""Degenerate data give a sound result or a message, and masked values change nothing."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.core.storage import read_json
from likelynet.core.tables import read_table
from likelynet.inference.nuts.program import program_of
from models.bulk import as_if_large
from models.catalogue import PAIRINGS
from models.designs import case, spread_over_designs
from models.reference import Dense
from models.staged import analyse, assert_nothing_undefined
from models.surveys import from_counts

KINDS = ["poisson", "negative_binomial", "propensity", "binomial", "beta_binomial", "reporter"]


def measured(kind, counts, size, trials=10):
    """`counts` of pairs, as data that suit the data model. Reporters agree with each other."""
    if kind == "reporter":
        counts = counts | {(j, i): count for (i, j), count in counts.items()}
    more = {"trials": np.full(len(counts), trials), "unlisted_trials": trials}
    return from_counts(counts, size, kind == "reporter", **more)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("counts", [{}, {(0, 1): 0, (1, 2): 0}], ids=["no rows", "zeros"])
def test_all_zero_data_are_refused(kind, counts):
    with pytest.raises(UserError, match="Every measurement is zero"):
        inference.build(measured(kind, counts, 5), {"data": kind})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [2, 6])
def test_equal_counts_on_every_pair_are_refused(kind, size):
    data = measured(kind, dict.fromkeys(combinations(range(size), 2), 3), size)
    with pytest.raises(UserError, match="same measurement"):
        inference.build(data, {"data": kind})


@pytest.mark.parametrize("kind", KINDS)
def test_two_nodes_with_a_known_background(kind, tmp_path):
    rate = "beta" if kind in ("binomial", "beta_binomial", "reporter") else "lambda[0]"
    analyse(tmp_path, measured(kind, {(0, 1): 7}, 2), {"data": kind, "fixed": {rate: 0}})
    assert_nothing_undefined(tmp_path)
    assert read_table(tmp_path / "edges.csv")["probability"].tolist() == [1]


@pytest.mark.parametrize("kind", KINDS)
def test_a_complete_graph_is_found_or_comes_with_a_warning(kind, tmp_path):
    pairs = list(combinations(range(8), 2))
    counts = np.random.default_rng(1).binomial(10, 0.8, len(pairs))
    analyse(tmp_path, measured(kind, dict(zip(pairs, counts, strict=True)), 8), {"data": kind})
    assert_nothing_undefined(tmp_path)
    found = read_json(tmp_path / "ties.json")["expected_edges"] > 0.95 * len(pairs)
    assert found or "no clear sign" in "".join(read_json(tmp_path / "diagnostics.json")["cautions"])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("background", [0, 1e6])
def test_counts_in_the_millions(kind, background, tmp_path):
    rng, pairs = np.random.default_rng(2), list(combinations(range(8), 2))
    tied = rng.random(len(pairs)) < 0.45
    counts = dict(zip(pairs, rng.poisson(np.where(tied, 7e6, background)), strict=True))
    posterior = analyse(tmp_path, measured(kind, counts, 8, 10**7), {"data": kind})
    assert_nothing_undefined(tmp_path)
    np.testing.assert_allclose(read_table(tmp_path / "edges.csv")["probability"], tied, atol=1e-3)
    if kind == "poisson":
        rate, seen = posterior.draws_of("lambda[1]"), np.array(list(counts.values()))[tied]
        assert rate.mean() == pytest.approx(seen.mean(), abs=np.sqrt(7e6 / len(seen)))


def with_other_masked_values(data, settings):
    """`data`, with every entry changed that the reference does not use."""
    everything = settings | {"data": "reporter"}
    dense = Dense(data, everything)
    used = set(zip(dense.source, dense.target, dense.reporter, strict=True))
    masked = np.array([key not in used for key in dense.entries]) & data.observed
    assert masked.any()
    return replace(data, count=np.where(masked, 1000 * (data.count == 0), data.count))


def is_masked(options, settings):
    return "compartments" in options


@pytest.mark.parametrize(("pairing", "design"), spread_over_designs(PAIRINGS, is_masked, step=5))
def test_masked_values_do_not_reach_stan(pairing, design):
    data, settings = case(pairing, design, 14, density=0.2)
    with as_if_large():
        first, second = (
            inference.build(d, settings) for d in (data, with_other_masked_values(data, settings))
        )
        assert first.notes == second.notes and program_of(first).text == program_of(second).text
        np.testing.assert_equal(program_of(first).data, program_of(second).data)


@pytest.mark.parametrize(
    ("pairing", "design"),
    [("poisson-blocks", "combine sum, masked"), ("reporter-random_graph", "nominations, masked")],
)
def test_masked_values_change_no_output(pairing, design, tmp_path):
    data, settings = case(pairing, design, 14, density=0.2)
    analyse(tmp_path / "first", data, settings, warmup=30, draws=20)
    analyse(
        tmp_path / "second", with_other_masked_values(data, settings), settings, warmup=30, draws=20
    )
    for name in [
        "parameters.csv",
        "edges.csv",
        "nodes.csv",
        "ties.json",
        "discrepancy.csv",
        "checks.json",
    ]:
        assert (tmp_path / "first" / name).read_text() == (tmp_path / "second" / name).read_text()


def test_a_masked_value_does_not_make_mirrored_counts_asymmetric():
    counts = {(0, 1): 5, (1, 0): 5, (1, 2): 2, (2, 1): 2}
    masks = {"ordered": True, "impossible": np.array([[0, 3]])}
    plain = inference.build(from_counts(counts, 4, **masks), {})
    masked = inference.build(from_counts(counts | {(0, 3): 9, (3, 0): 1}, 4, **masks), {})
    np.testing.assert_equal(program_of(plain).data, program_of(masked).data)


def test_a_count_that_is_lost_to_an_na_in_the_other_direction_is_noted():
    data = from_counts({(0, 1): 25, (1, 0): 0, (1, 2): 3, (2, 1): 3}, 4, ordered=True)
    data = replace(data, observed=data.count > 0)
    assert "with 25" in " ".join(inference.build(data, {}).notes)
    kept = inference.build(replace(data, combine="max"), {})
    assert 25 in kept.design.stated.count and not kept.notes


def test_the_larger_count_keeps_its_own_effort():
    data = from_counts({(0, 1): 5, (1, 0): 0}, 3, ordered=True, trials=np.array([5, 100]))
    model = inference.build(replace(data, combine="max", unlisted_trials=5), {"data": "binomial"})
    pair = model.design.pairs(np.array([0]), np.array([1]))
    assert (pair.count.item(), pair.effort.item()) == (5, 5)


def test_a_stray_word_among_numbers_does_not_make_them_categories():
    data = from_counts({(0, 1): 1}, 4, ordered=True, attributes={"age": ("21", "35", "40+", "28")})
    with pytest.raises(UserError, match=r"also '40\+'"):
        inference.build(
            data, {"data": "reporter", "pooling": "partial", "rate_covariates": ["age"]}
        )


@pytest.mark.parametrize(
    ("settings", "pressed"),
    [
        ({"priors": {"lambda[1]": "beta(1, 1)"}}, True),
        ({"bounds": {"lambda[1]": [0, 5]}}, True),
        ({"bounds": {"lambda[1]": [0, 50]}}, False),
    ],
)
def test_a_limit_that_the_data_press_against_is_pointed_out(settings, pressed, tmp_path):
    data = from_counts({(node, node + 1): 12 + node for node in range(7)}, 8, False)
    found = analyse(tmp_path, data, settings, draws=1000).diagnostics["cautions"]
    assert any("lambda[1] presses against" in caution for caution in found) == pressed
