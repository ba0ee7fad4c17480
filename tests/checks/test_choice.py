"""Folds, scores, and the rules by which a model is chosen."""

from dataclasses import replace

import likelynet
import numpy as np
import pytest
from checks import studies
from likelynet.checks.choice import candidates, choosing, plan, ranking, scoring
from likelynet.checks.choice.folds import planned
from likelynet.checks.choice.trial import Trial
from likelynet.core.settings import resolve
from likelynet.data.pairs import design as pair_design
from likelynet.data.pairs.batch import total
from scipy.special import xlogy

SAMPLING = resolve("sampling", {"chains": 2})


@pytest.mark.parametrize(
    ("make", "kind", "left_out", "suited"),
    [
        (studies.counts, "counts", "share of each pair's events", 3),
        (studies.hours, "counts", "share of each pair's events", 3),
        (studies.trials, "trials", "each pair's trials", 3),
        (studies.durations, "durations", "share of each pair's events", 2),
        (studies.total_times, "durations", "some of the pairs", 2),
        (studies.days, "counts", "whole occasions, by date", 3),
        (studies.groups, "groups", "a run of groups", 3),
        (studies.reports, "reports", "some respondents", 2),
    ],
)
def test_every_measurement_is_left_out_once_and_never_also_fitted(
    tmp_path, make, kind, left_out, suited
):
    data = studies.study(tmp_path, make, 4)
    folds = planned(data, 1)
    design, everything = folds.design, folds.design.pairs().listed
    assert (design.kind, design.directed) == (kind, False)
    assert left_out in folds.words
    assert sum(not candidates.objection(design, name) for name in plan.CANDIDATES) == suited
    ends, missing = (everything.source, everything.target), 0
    for fold in range(folds.count):
        known, target = folds.cut(fold)
        kept = total(design.pairs(known).pairs(*ends).count)
        held = total(everything.count) - kept
        scored = np.searchsorted(
            ends[0] * 18 + ends[1], target.pairs.source * 18 + target.pairs.target
        )
        assert total(target.pairs.count) == pytest.approx(held[scored])
        missing = missing + held
    assert missing == pytest.approx(total(everything.count))


def test_the_score_is_the_share_of_deviance_explained(tmp_path):
    folds = planned(studies.study(tmp_path, studies.counts, 4), 1)
    known, target = folds.cut(0)
    before = total(folds.design.pairs(known).pairs(target.pairs.source, target.pairs.target).count)
    later, raw = total(target.pairs.count), before + before.mean() / 2
    deviances = [2 * xlogy(later, later / (r * later.sum() / r.sum())).sum() for r in (raw, raw**0)]
    assert len(later) == 18 * 17 / 2
    assert [target.deviance(target.baseline).sum(), target.unexplained] == pytest.approx(deviances)


def test_a_sample_of_the_silent_pairs_stands_for_them_all(tmp_path, monkeypatch):
    data = studies.study(tmp_path, studies.days, 4)
    data = replace(data, labels=(*data.labels, *(f"x{n}" for n in range(40))), occasions=None)

    def deviance():
        target = planned(data, 1).cut(0)[1]
        return target.deviance(1.0 + target.pairs.source + target.baseline).sum(), len(target.pairs)

    exact, listed = deviance()
    monkeypatch.setattr(pair_design, "SMALL", 10)
    monkeypatch.setattr(scoring, "_SILENT_SAMPLE", 1000)
    sampled, fewer = deviance()
    assert fewer < listed
    assert sampled == pytest.approx(exact, rel=0.02)


class _Fits:
    """Stands for the full fits: each candidate converges from the given length of warm-up on."""

    def __init__(self, real, **warmups):
        self.real, self.warmups, self.calls = real, warmups, []

    def __call__(self, data, settings, sampling):
        name = next(name for name, own in plan.CANDIDATES.items() if own == settings)
        self.calls.append((name, sampling["warmup"]))
        converged = sampling["warmup"] >= self.warmups.get(name, 0)
        posterior = replace(self.real)
        vars(posterior)["diagnostics"] = {
            "converged": converged,
            "divergences": 0,
            "problems": ["The chains disagree."],
        }
        return posterior


@pytest.fixture(scope="module")
def choose(tmp_path_factory):
    folder = tmp_path_factory.mktemp("choice")
    with pytest.warns(likelynet.FitWarning):
        real = likelynet.fit(
            studies.study(folder, studies.counts, 8), chains=1, warmup=50, draws=20
        )

    def run(shares, preference=8, **warmups):
        """`shares` has each candidate's deviance as a share of the baseline's, or its failure."""
        data = studies.study(folder, studies.counts, preference)
        folds, trials = planned(data, 1), dict.fromkeys(plan.TRIALS, Trial())
        for name, fold in plan.TRIALS:
            share, target = shares.get(name, 2), folds.cut(fold - 1)[1]
            failed = isinstance(share, str)
            deviance = target.deviance(target.baseline)
            trials[name, fold] = Trial(failure=share) if failed else Trial(share * deviance)
        fits = _Fits(real, **warmups)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(choosing, "brief_fit", lambda *_: (real, None))
            choice = choosing.choose(data, trials, SAMPLING, fits).choice
        return choice, {row["candidate"]: row for row in choice["rows"]}, fits.calls

    return run


def test_the_best_forecast_wins(choose):
    choice, rows, calls = choose({"strengths": 0.9, "strengths_learned": 0.7})
    assert (choice["chosen"], choice["beats_baseline"]) == ("strengths_learned", True)
    assert (rows["strengths"]["status"], calls) == ("worse", [("strengths_learned", 1000)])
    assert rows["strengths"]["difference"] == pytest.approx(
        rows["strengths"]["score"] - rows["strengths_learned"]["score"]
    )


def test_a_near_tie_goes_to_the_simpler_model_and_the_two_are_compared(choose):
    choice, rows, _ = choose({"strengths": 0.8, "strengths_learned": 0.798})
    assert (choice["chosen"], rows["strengths_learned"]["status"]) == ("strengths", "close")
    assert choice["agreement"]["strengths_learned"]["nodes"]["correlation"] == pytest.approx(1)


def test_it_is_said_when_nothing_beats_the_raw_counts(choose):
    assert not choose({"strengths": 1.1})[0]["beats_baseline"]


def test_a_candidate_that_fails_is_set_aside_with_its_reason(choose):
    choice, rows, _ = choose({"strengths": 0.9, "strengths_learned": "It broke."})
    assert choice["chosen"] == "strengths"
    assert [rows["strengths_learned"][key] for key in ("status", "reason")] == [
        "set aside",
        "It broke.",
    ]
    with pytest.raises(likelynet.UserError, match="strengths: It broke"):
        choose(dict.fromkeys(plan.CANDIDATES, "It broke."))


def test_the_winner_samples_longer_and_gives_way_if_that_fails(choose):
    shares = {"strengths": 0.9, "strengths_learned": 0.7}
    choice, _, calls = choose(shares, strengths_learned=2000)
    assert (choice["chosen"], [warmup for _, warmup in calls]) == (
        "strengths_learned",
        [1000, 2000],
    )
    choice, rows, _ = choose(shares, strengths_learned=10**6)
    assert choice["chosen"] == "strengths"
    assert "did not converge" in rows["strengths_learned"]["reason"]


def test_with_no_network_no_model_that_draws_one_is_chosen(choose):
    choice, rows, _ = choose({"ties": 0.5, "strengths": 0.9}, preference=1)
    assert (choice["null"]["evidence"], choice["chosen"]) == ("none", "strengths")
    assert "no network" in rows["ties"]["reason"]


def test_the_only_candidate_gets_a_full_fit_though_its_short_chains_disagreed(tmp_path):
    folds = planned(studies.study(tmp_path, studies.counts, 4), 1)
    trials = dict.fromkeys(plan.TRIALS, Trial(failure="It could not start."))
    trials |= {("ties", n + 1): Trial(np.ones(18), "No agreement.") for n in range(folds.count)}
    assert [row.name for row in ranking.running(ranking.rows_of(folds, trials))] == ["ties"]


def test_a_single_yes_or_no_is_refused(tmp_path):
    (tmp_path / "once.csv").write_text("source,target\na,b\nb,c\nc,d\n")
    with pytest.raises(likelynet.UserError, match="one yes-or-no measurement"):
        likelynet.analyse(likelynet.read(tmp_path / "once.csv"))


def test_absence_from_sensors_is_allowed_for_unless_the_user_rules_it_out(shared_file):
    def analysed(**options):
        return planned(likelynet.read(path, window=3600, **options), 1).data

    path = shared_file("workplace_tij.dat")
    assert analysed().digest == likelynet.read(path, window=3600, presence="seen").digest
    assert analysed().provenance["settings"]["presence"] == "seen"
    assert analysed(presence="equal").digest == likelynet.read(path, window=3600).digest


def test_a_quiet_day_is_not_taken_for_absence(tmp_path):
    rng = np.random.default_rng(0)
    times = np.sort(rng.integers(0, 500, 100) * 20 + rng.integers(0, 5, 100) * 86400)
    rows = ["{} {} {}".format(time, *rng.choice(30, 2, replace=False)) for time in times]
    (tmp_path / "sparse.dat").write_text("\n".join(rows))
    data = likelynet.read(tmp_path / "sparse.dat", format="contacts")
    assert len(data.occasions.blocks) == 5
    assert planned(data, 1).data is data


def test_a_bird_of_one_winter_is_absent_from_the_other(shared_file):
    first, second = (shared_file(f"GCSPflocks{n}.csv") for n in (1, 2))
    options = {"format": "incidence", "transpose": True, "period": [str(second)]}
    analysed = planned(likelynet.read(first, **options), 1).data
    assert analysed.digest == likelynet.read(first, presence="seen", **options).digest
    assert len(analysed.periods) == 2


def test_one_repeated_name_leaves_a_survey_a_survey(shared_file):
    path, money = shared_file("karnataka_village1.csv"), {"type": ["borrowmoney", "receivemoney"]}
    folds = planned(likelynet.read(path, where=money), 1)
    assert folds.design.kind == "reports"
    assert folds.data.digest == likelynet.read(path, where=money, binarize=True).digest
    assert "courtesy" in candidates.objection(folds.design, "ties")
