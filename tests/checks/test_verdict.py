import pytest
from hypothesis import given
from hypothesis import strategies as st
from likelynet.checks import verdict
from likelynet.core import wording

DIAGNOSTICS = {
    "converged": True,
    "max_r_hat": 1.002,
    "min_ess_bulk": 2500.0,
    "divergences": 0,
    "problems": [],
    "model": {},
    "sampling": {"chains": 4},
}


def histogram(*observed):
    return {"observed": observed, "lower": [10] * len(observed), "upper": [20] * len(observed)}


def parsed(text):
    return float(text.replace(",", "").replace("\N{MINUS SIGN}", "-"))


@pytest.mark.parametrize(
    ("paper", "marginal", "headline"),
    [
        (0.68, 0.54, "No misfit found"),
        (0.144, 0.02, "Fits poorly"),
        (0.0, 0.3, "Fits poorly"),
        (1.0, 1.0, "May be overfitted"),
        (0.99, 0.6, "No misfit found"),
    ],
)
def test_the_fit_is_judged_by_both_p_values(paper, marginal, headline):
    checks = {"p_value": paper, "p_value_marginal": marginal}
    assert verdict.fit(DIAGNOSTICS, checks).headline == headline


def test_a_good_p_value_does_not_hide_a_missed_feature():
    checks = {
        "p_value": 0.5,
        "p_value_marginal": 0.5,
        "degree_histogram": histogram(15, 15, 90),
        "reciprocity": {"observed": 0.1, "lower": 0.3, "upper": 0.4},
    }
    finding = verdict.fit(DIAGNOSTICS, checks)
    assert finding.level == "caution"
    assert "degrees" in finding.detail
    assert "returned" in finding.detail


def test_one_bin_just_outside_its_band_is_chance_but_a_run_is_not():
    assert not verdict.histogram_is_missed(histogram(22, *[15] * 9))
    assert verdict.histogram_is_missed(histogram(22, 22, 8, 8, *[15] * 6))


def test_an_unconverged_fit_carries_its_advice_and_is_never_said_to_fit():
    failed = DIAGNOSTICS | {"converged": False, "problems": ["Raise `draws`."], "max_r_hat": None}
    assert verdict.convergence(failed).level == "bad"
    assert verdict.convergence(failed).advice == ["Raise `draws`."]
    assert verdict.fit(failed, {"p_value": 0.5, "p_value_marginal": 0.5}).level == "neutral"


@given(st.floats(-1e12, 1e12, allow_subnormal=False))
def test_a_number_keeps_three_digits(value):
    assert parsed(wording.number(value)) == pytest.approx(value, rel=5.1e-3, abs=0)


def test_a_narrow_interval_keeps_its_ends_apart():
    assert wording.estimate(14.2501, 0.0004) != wording.estimate(14.2512, 0.0004)


def test_a_probability_is_never_rounded_to_a_certainty():
    assert [wording.chance(p) for p in (0.004, 0.996, 0.5)] == ["< 0.01", "> 0.99", "0.50"]


@pytest.mark.parametrize("undefined", [None, float("nan"), float("inf")])
def test_an_undefined_number_is_a_dash(undefined):
    assert {wording.number(undefined), wording.estimate(undefined, 1)} == {wording.MISSING}
