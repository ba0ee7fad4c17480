"""Some occasions, taken from the whole, must equal a file that holds only their rows."""

import itertools
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.design import PairDesign
from likelynet.data.subsets import during, regrouped
from readers.measured import answered, arcs, pairs

NAMES = list("abcdefg")
DAYS = [f"2024-03-{day:02}" for day in (9, 2, 30, 14, 21)]


def random_groups():
    rng = np.random.default_rng(1)
    sizes = rng.integers(1, 5, 40)
    return [(DAYS[k % 5], sorted(rng.choice(NAMES, n, replace=False))) for k, n in enumerate(sizes)]


def random_rows():
    rng = np.random.default_rng(2)
    return [(DAYS[k % 5], *rng.choice(NAMES, 2, replace=False), k % 4) for k in range(90)]


def text(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


GROUPS, ROWS = random_groups(), random_rows()
TIMED = [(f"{day} 1{k % 7}:00", a, b) for k, (day, a, b, _) in enumerate(ROWS)]
SIGHTINGS = [(day, k, name) for k, (day, group) in enumerate(GROUPS) for name in group]
INCIDENCE = [(day, *(int(name in group) for name in NAMES)) for day, group in GROUPS]
FILES = {
    "groups": ("date,m1,m2,m3,m4", [(day, *group) for day, group in GROUPS], {}),
    "sightings": ("date,group,individual", SIGHTINGS, {}),
    "incidence": ("date," + ",".join(NAMES), INCIDENCE, {"format": "incidence"}),
    "contacts": ("time,i,j", TIMED, {}),
    "windows": ("time,i,j", TIMED, {"window": 7200}),
    "log": ("date,from,to,count", ROWS, {}),
    "binary": ("date,from,to,count", ROWS, {"binarize": True}),
    "trials": ("date,from,to,count,trials", [(*row, 5) for row in ROWS], {}),
    "durations": ("date,from,to,seconds", [(*row[:3], row[3] / 4) for row in ROWS], {}),
    "reports": (
        "when,from,to,reporter",
        [(*r[:3], r[1 + r[3] % 2]) for r in ROWS],
        {"occasion": "when"},
    ),
}


def every_pair(data):
    kind = "exposure" if data.trials is None else "trials"
    listed = PairDesign(data, data.ordered, kind, True, durations=True).listed
    return listed.count, listed.effort


@pytest.mark.parametrize("name", FILES)
def test_some_days_are_what_their_rows_alone_give(read, write, tmp_path, name):
    header, rows, settings = FILES[name]
    settings = settings | {"nodes": write("\n".join(["id", *NAMES]))}
    read(text(header, rows), **settings).save(tmp_path / "whole.npz")
    whole = Measurements.load(tmp_path / "whole.npz")
    found = whole.occasions
    assert found.blocks == tuple(sorted(DAYS)) and (np.diff(found.time) >= 0).all()
    keep = np.isin(found.block, [0, 3])
    chosen = [row for row in rows if row[0][:10] in (found.blocks[0], found.blocks[3])]
    count, effort = every_pair(during(whole, keep))
    expected_count, expected_effort = every_pair(read(text(header, chosen), **settings))
    share = keep.mean() if name in ("contacts", "log", "durations", "reports") else 1
    assert count.sum() > 0 and np.array_equal(count, expected_count)
    assert effort == pytest.approx(share * expected_effort)
    again = every_pair(during(whole, np.ones(found.size, bool)))
    assert all(map(np.allclose, again, every_pair(whole)))


def test_groups_keep_their_members_and_places(read):
    data = read(
        "date,site,m1,m2\n2024-02-02,N,c,a\n2024-01-01,S,z,\n2024-01-01,N,a,b\n", drop_isolates=True
    )
    found = data.occasions
    assert found.attributes["site"] == ("S", "N", "N") and found.group_sizes.tolist() == [0, 2, 2]
    assert [(g, data.labels[m]) for g, m in zip(*found.memberships, strict=True)] == [
        (1, "a"), (1, "b"), (2, "a"), (2, "c"),
    ]  # fmt: skip
    swapped = regrouped(data, np.array([0, 1, 1, 2]), np.array([0, 2, 1, 1]))
    assert (pairs(swapped), pairs(swapped, "trials")) == ({("b", "c"): 1}, {("b", "c"): 2})


def test_those_who_skipped_a_wave_have_no_zeros_in_it(read):
    data = read("wave,id,friend1\n2,a,b\n2,b,\n1,a,c\n1,c,a\n", occasion="wave")
    first = during(data, np.array([True, False]))
    assert (arcs(first), answered(first)) == ({("a", "c"): 1, ("c", "a"): 1}, {"a", "c"})


def test_one_number_of_trials_is_shared_out_or_refused(read):
    rows = "scan,from,to\n1,a,b\n2,a,b\n2,b,c\n"
    half = np.array([False, True])
    assert during(read(rows, occasion="scan", trials=4), half).unlisted_trials == 2
    with pytest.raises(UserError, match="shared equally"):
        during(read(rows, occasion="scan", trials=3), half)
    with pytest.raises(UserError, match="`occasion`"):
        during(read("from,to\na,b\n"), half)


def test_the_digest_is_of_the_measurements_alone(read):
    data = read(text(*FILES["contacts"][:2]))
    assert replace(data, occasions=None, bouts=None, warnings=("x",)).digest == data.digest
    assert replace(data, cap=3).digest != data.digest


def test_contacts_come_in_bouts(read):
    data = read("t,i,j\n0,a,b\n20,b,a\n40,a,b\n100,a,b\n100,a,c\n140,a,c\n")
    assert pairs(data, "bouts") == {("a", "b"): 2, ("a", "c"): 2}


@pytest.mark.parametrize("rule", ["seen", "span"])
def test_effort_from_presence_against_a_count_by_hand(read, rule):
    order = sorted(DAYS)
    groups = [(day, [n for n in group if (n, day) not in ABSENT]) for day, group in GROUPS]
    seen = {name: {day for day, group in groups if name in group} for name in NAMES}
    if rule == "span":
        seen = {name: {d for d in order if min(on) <= d <= max(on)} for name, on in seen.items()}
    data = read(text("date,m1,m2,m3,m4", [(day, *group) for day, group in groups]), presence=rule)
    for days in (order, order[1:3]):
        expected = Counter(
            (a, b)
            for a, b in itertools.combinations(NAMES, 2)
            for day, group in groups
            if day in seen[a] & seen[b] & set(days) and {a, b} & set(group)
        )
        keep = np.isin(np.array(data.occasions.blocks)[data.occasions.block], days)
        assert pairs(data if days is order else during(data, keep), "trials") == expected
    assert ("a", "b") not in expected and not data.unlisted_observed


ABSENT = {*itertools.product("a", sorted(DAYS)[2:]), *itertools.product("b", sorted(DAYS)[:2])}
ABSENT |= {("c", sorted(DAYS)[2])}


def sensors(days_worn):
    """Everyone meets everyone once on each day when both wear a sensor."""
    rows = [
        (day * 86400 + 20 * (a + b), a, b)
        for day in range(5)
        for a, b in itertools.combinations(range(20), 2)
        if a > 2 or day in days_worn
    ]
    return text("t,i,j", rows)


def test_sensors_worn_on_two_days_of_five(read):
    assert not read(sensors(range(5))).warnings
    (warning,) = read(sensors([0, 3])).warnings
    assert "3 of 20 nodes" in warning and "`presence` to seen" in warning
    assert not read(sensors([0, 3]), presence="equal").warnings
    data = read(sensors([0, 3]), presence="seen", window=86400)
    assert not data.warnings and pairs(data) == pairs(data, "trials")
    assert (pairs(data)["0", "9"], pairs(data)["8", "9"]) == (2, 5)
