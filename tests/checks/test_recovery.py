import numpy as np
import pytest
from likelynet import inference
from likelynet.checks.recovery import coverage, ranks, repeats, scoring
from likelynet.core.tables import read_table
from likelynet.report import recovery_page
from likelynet.study.stages import recovery
from scipy import stats


def outcomes(tie, reports, probability, weight=None):
    reports = np.array(reports, float)
    two = np.full(len(tie), 2.0)
    weight = np.ones(len(tie)) if weight is None else np.array(weight, float)
    return scoring.Outcomes(
        np.array(tie, bool), weight, np.array(probability), reports, two, two, reports
    )


def test_scores_of_a_case_worked_by_hand():
    one = outcomes([1, 1, 0, 0, 1, 0], [2, 1, 1, 1, 0, 0], [1, 0.6, 0.6, 0.2, 0, 0], [1] * 5 + [5])
    rows = {row["method"]: row for row in scoring.scores([one])}
    found = {name: (row["brier"], row["f1"]) for name, row in rows.items()}
    assert found == {
        "the model": pytest.approx(((0.16 + 0.36 + 0.04 + 1) / 10, 4 / 6)),
        "either names the other": pytest.approx((0.3, 4 / 7)),
        "both name each other": pytest.approx((0.2, 2 / 4)),
        "count at least 1 (best threshold)": pytest.approx((0.3, 4 / 7)),
    }


def test_calibration_tells_honest_probabilities_from_overconfident_ones():
    rng = np.random.default_rng(1)
    chance = rng.random(20_000)
    tie = rng.random(len(chance)) < chance

    def worst(claimed):
        rows = scoring.calibration([outcomes(tie, tie, claimed)])
        assert sum(row["pairs"] for row in rows) == len(tie)
        return max(abs(r["frequency"] - r["probability"]) / r["frequency_se"] for r in rows)

    assert worst(chance) < 4 < worst(stats.beta.cdf(chance, 2, 2))


def test_coverage_exposes_narrow_intervals_and_skips_fixed_values():
    rng = np.random.default_rng(1)
    truth, draws = rng.normal(size=1000), rng.normal(size=(1000, 1000))
    found = {
        "right": coverage.estimates(draws, truth),
        "narrow": coverage.estimates(draws / 2, truth),
        "fixed": coverage.estimates(np.full(100, 0.3), 0.3),
    }
    right, narrow = rows = coverage.coverage([found])
    assert (right["coverage_95"], right["coverage_50"]) == pytest.approx((0.95, 0.5), abs=0.04)
    assert narrow["coverage_95"] == pytest.approx(2 * stats.norm.cdf(0.98) - 1, abs=0.04)
    assert "narrow" in recovery_page.coverage_finding(
        rows
    ) and "right" not in recovery_page.coverage_finding(rows)


def test_sampled_silent_pairs_give_the_scores_of_all_pairs(analysis):
    posterior = inference.load(analysis("sparse"))
    rng = np.random.default_rng(1)
    again, truth = repeats.refit(posterior.model, posterior.theta(0), posterior.sampling, rng)
    found = repeats.outcomes(again, truth, rng)
    source, target = np.triu_indices(truth.size, 1)
    tie = np.zeros((truth.size, truth.size))
    tie[truth.source, truth.target] = 1
    labels = np.array(again.labels)
    probability = again.edge_probabilities(zip(labels[source], labels[target], strict=True))
    assert found.weight.sum() == pytest.approx(len(source)) and found.weight.max() > 1
    assert found.tie.sum() == len(truth.source)
    expected = np.mean((probability - tie[source, target]) ** 2)
    assert found.brier(found.probability) == pytest.approx(expected)


@pytest.mark.slow
def test_the_stage_recovers_the_dolphins_design(analysis):
    out = analysis("two_types") / "recovery"
    recovery.run(out.parent, {"recovery_repeats": 8})
    covered, scores, bins = (
        read_table(out / f"{n}.csv") for n in ("coverage", "scores", "calibration")
    )
    assert list(covered.parameter) == ["lambda[0]", "lambda[1]", "rho", "number of ties"]
    assert set(covered.intervals) == {8} and covered.coverage_95.mean() > 0.8
    assert scores.f1[0] > 0.95 > scores.f1[1] and scores.brier[0] < scores.brier[1]
    assert bins.pairs.sum() == 8 * 78
    assert "8 datasets" in (out / "recovery.html").read_text(encoding="utf-8")
    assert (out / "calibration.png").read_bytes().startswith(b"\x89PNG")


def test_a_prior_only_fit_gets_a_page_with_the_reason(analysis):
    out = analysis("prior_only") / "recovery"
    recovery.run(out.parent, {})
    assert "No recovery was run" in (out / "recovery.html").read_text(encoding="utf-8")
    assert read_table(out / "coverage.csv").empty


def test_ranks_place_the_truth_among_the_draws(analysis):
    posterior = inference.load(analysis("two_types"))
    truth, rho = next(posterior.sample_networks(1)), posterior.variables["rho"].ravel()
    theta = posterior.theta(0) | {"rho": np.quantile(rho[::20], 0.3)}
    found = ranks.ranks(posterior, theta, truth, 100, np.random.default_rng(1))
    assert 30 / 101 <= found["rho"] <= 31 / 101


@pytest.mark.parametrize(("shapes", "fault"), [((1.5, 1), "location"), ((0.5, 0.5), "spread")])
def test_ranks_that_are_not_uniform_are_caught(shapes, fault):
    levels = (np.arange(250) + 0.5) / 250
    skewed = [{"good": level, "bad": stats.beta.ppf(level, *shapes)} for level in levels]
    worst, p_value = ranks.least_uniform(skewed)
    assert worst == f"bad, {fault}" and p_value < 0.01
    assert ranks.least_uniform([{"good": level} for level in levels])[1] == 1
