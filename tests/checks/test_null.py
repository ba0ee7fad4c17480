"""The test of whether there is a network at all."""

import math
from collections import Counter
from itertools import combinations, product

import likelynet
import numpy as np
import pytest
from checks import studies
from likelynet.checks.null import permutation
from likelynet.checks.null.events import events_of
from likelynet.checks.null.permutation import network_evidence
from likelynet.checks.null.swaps import shuffled
from likelynet.checks.study_design import StudyDesign
from scipy import stats

DESIGNS = [
    *(studies.counts, studies.hours, studies.trials, studies.durations),
    *(studies.days, studies.groups, studies.reports),
]


def _events(data):
    return events_of(StudyDesign.of(data), np.random.default_rng(0))


def _shuffle(events, seed, sweeps=20):
    return shuffled(events.room, events.stratum, events.first, events.second, sweeps, seed)[:2]


@pytest.mark.parametrize(
    ("effort", "weight"),
    [("exposure", lambda n, x: n**x / math.factorial(x)), ("trials", math.comb)],
)
def test_shuffles_have_the_exact_distribution_given_the_totals(tmp_path, effort, weight):
    pairs, counts, efforts = list(combinations(range(4), 2)), (2, 1, 0, 0, 1, 2), (3, 2, 4, 1, 5, 2)
    rows = [f"{a},{b},{x},{n}" for (a, b), x, n in zip(pairs, counts, efforts, strict=True)]
    (tmp_path / "four.csv").write_text("\n".join(["source,target,count,n", *rows]))
    events = _events(likelynet.read(tmp_path / "four.csv", count="count", **{effort: "n"}))

    def totals(table):
        return [sum(x for pair, x in zip(pairs, table, strict=True) if i in pair) for i in range(4)]

    tables = [table for table in product(range(4), repeat=6) if totals(table) == totals(counts)]
    chances = np.array([math.prod(map(weight, efforts, table)) for table in tables], float)
    drawn = Counter()
    for seed in range(4000):
        seen = Counter(map(frozenset, zip(*_shuffle(events, seed, 60), strict=True)))
        drawn[tuple(seen[frozenset(pair)] for pair in pairs)] += 1
    observed, possible = np.array([drawn[table] for table in tables]), chances > 0
    assert observed[possible].sum() == 4000
    expected = 4000 * chances[possible] / chances.sum()
    assert stats.chisquare(observed[possible], expected).pvalue > 0.001


def test_groups_keep_their_sizes_and_each_animal_its_sightings_on_each_date(tmp_path):
    table, _ = studies.groups(np.random.default_rng(0), 1)
    table.assign(place=table["group"] % 4).to_csv(tmp_path / "flocks.csv", index=False)
    events = _events(likelynet.read(tmp_path / "flocks.csv", occasion="place"))
    group, member = _shuffle(events, 1)
    assert len(set(events.stratum)) == 4
    assert "within each place" in events.words
    assert len(set(zip(group, member, strict=True))) == len(table)
    assert Counter(group) == Counter(events.first)
    before, after = (Counter(zip(events.stratum, m, strict=True)) for m in (events.second, member))
    assert before == after
    assert (member != events.second).mean() > 0.8


def test_one_group_a_day_is_still_shuffled(tmp_path):
    table, _ = studies.groups(np.random.default_rng(0), 30)
    table.assign(day=table["group"]).to_csv(tmp_path / "flocks.csv", index=False)
    found = network_evidence(likelynet.read(tmp_path / "flocks.csv", occasion="day"), 1)
    assert found["evidence"] == "clear"


@pytest.mark.slow
@pytest.mark.parametrize("make", DESIGNS)
def test_p_values_are_not_too_small_where_there_is_no_network(tmp_path, make, monkeypatch):
    monkeypatch.setattr(permutation, "_MOST", 49)
    found = [network_evidence(studies.study(tmp_path, make, 1, seed), 1) for seed in range(40)]
    p_values = [each["p_value"] for each in found]
    assert stats.kstest(p_values, "uniform", alternative="greater").pvalue > 0.001
    assert min(p_values) < 0.3


@pytest.mark.parametrize("make", DESIGNS)
def test_planted_preferences_are_clear(tmp_path, make):
    assert network_evidence(studies.study(tmp_path, make, 8), 1)["evidence"] == "clear"


def test_real_flocks_are_clear(shared_file):
    flocks = likelynet.read(shared_file("sparrow_flocks.csv"))
    assert network_evidence(flocks, 1)["evidence"] == "clear"


def test_what_cannot_be_tested_says_why(tmp_path):
    found = network_evidence(studies.study(tmp_path, studies.total_times, 8), 1)
    assert found["evidence"] is None
    assert "each bout a row" in found["reason"]
    (tmp_path / "once.csv").write_text("source,target\na,b\nb,c\nc,d\n")
    found = network_evidence(likelynet.read(tmp_path / "once.csv"), 1)
    assert (found["evidence"], "one yes-or-no" in found["reason"]) == (None, True)
