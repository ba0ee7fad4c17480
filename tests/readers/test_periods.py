"""`period`, and the measurements of some of the nodes."""

import numpy as np
import pytest
from likelynet.checks.inspection import as_text, describe
from likelynet.data.measurements import Measurements
from likelynet.data.subsets import among, during
from likelynet.readers.tables.periods import in_order
from readers.measured import answered, arcs, pairs

LOG = """date,from,to,type,season
2024-12-30,a,b,groom,10
2024-12-31,a,b,bite,10
2025-01-05,b,c,groom,10
2025-01-06,b,d,groom,9
"""
DL = (
    "DL N=3 NM=2\nLEVEL LABELS: wave10 wave9\nDATA:\n0 1 0\n0 0 1\n1 0 0\n0 1 NA\n0 0 NA\nNA NA 0\n"
)


def totals(data):
    return [(name, part.count.sum()) for name, part in data.periods.items()]


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        (["season"], [("9", 1), ("10", 3)]),
        (["type"], [("groom", 3), ("bite", 1)]),
        (["year"], [("2024", 2), ("2025", 2)]),
        (["month"], [("2024-12", 2), ("2025-01", 2)]),
        (["week"], [("week of 2024-12-30", 3), ("week of 2025-01-06", 1)]),
        (
            ["2025-01-06", "2024-12-31"],
            [("before 2024-12-31", 1), ("from 2024-12-31", 2), ("from 2025-01-06", 1)],
        ),
    ],
)
def test_ways_to_divide(read, period, expected):
    data = read(LOG, period=period)
    assert (totals(data), data.digest) == (expected, read(LOG).digest)


def test_with_where(read):
    data = read(LOG, period=["day"], where={"date": "2024-12-31..2025-01-05"})
    assert totals(data) == [("2024-12-31", 1), ("2025-01-05", 1)]


def test_who_is_in_a_period(read, write):
    nodes = write("id,sex\na,F\nb,M\nc,F\nd,F\ne,M\n")
    late = read(LOG, period=["season"], nodes=nodes).periods["9"]
    assert (late.labels, late.attribute("sex")) == (("b", "d"), ("M", "F"))
    assert read(LOG, period=["season"], presence="equal").periods["9"].labels == tuple("abcd")
    assert read(LOG, period=["type"]).periods["bite"].labels == tuple("abcd")


def test_a_longer_period_has_more_effort_but_a_layer_has_not(read):
    short, long = read(LOG, period=["season"]).periods.values()
    assert (set(short.exposure), set(long.exposure)) == ({0.5}, {1.5})
    assert set(during(long, np.array([True, False, False])).exposure) == {0.5}
    assert read(LOG, period=["type"]).periods["bite"].exposure is None


def test_groups_contacts_and_rosters(read):
    groups = read("winter,bird1,bird2\n1,a,b\n1,a,\n2,a,b\n", format="groups", period=["winter"])
    assert [pairs(part, "trials") for part in groups.periods.values()] == [
        {("a", "b"): n} for n in (2, 1)
    ]
    contacts = read("t,i,j\n0,a,b\n20,a,b\n100,a,b\n", period=[100], window=20)
    assert [part.unlisted_trials for part in contacts.periods.values()] == [2, 1]
    survey = read("id,wave,friend1\na,1,b\nb,1,a\na,2,b\n", period=["wave"])
    assert (answered(survey.periods["2"]), survey.warnings) == ({"a"}, ())


def test_matrices_with_an_absent_node(read):
    data = read(DL, period=["matrix"])
    assert [(name, part.size) for name, part in data.periods.items()] == [
        ("wave9", 2),
        ("wave10", 3),
    ]
    assert (arcs(data)["1", "2"], data.trials.tolist()) == (2, [2, 1, 2, 1, 1, 1])


def test_further_files(read, write):
    data = read("a,b\na\n", format="groups", period=[write("b,c\na,b\n", "later.csv")])
    assert [part.labels for part in data.periods.values()] == [("a", "b"), ("a", "b", "c")]
    assert data.digest == read("a,b\na\nb,c\na,b\n", format="groups").digest


def test_periods_are_stored_and_shown(read, tmp_path):
    data = read(LOG, period=["season"])
    data.save(tmp_path / "x.npz")
    again = Measurements.load(tmp_path / "x.npz")
    assert [(n, p.digest, p.occasions.blocks) for n, p in again.periods.items()] == [
        (n, p.digest, p.occasions.blocks) for n, p in data.periods.items()
    ]
    assert "9 (2 nodes, total 1); 10 (3 nodes, total 3)" in as_text(describe(data))


@pytest.mark.parametrize(
    ("settings", "phrase"),
    [
        ({"period": ["seson"]}, "Did you mean 'season'"),
        ({"period": ["2030-01-01"]}, "at least two"),
        ({"period": ["01/02/2025"]}, "year first"),
        ({"period": ["matrix"]}, "only one"),
        ({"period": ["season"], "trials": 4}, "cannot be shared"),
    ],
)
def test_refusals(refusal, settings, phrase):
    assert phrase in refusal(LOG, **settings)


@pytest.mark.parametrize(
    "names", [["2", "10"], ["w2", "w10"], ["pre", "post"], ["30/01/2024", "01/02/2024"]]
)
def test_natural_order(names):
    assert in_order(names[::-1]) == names


def test_some_of_the_nodes(read):
    keep = np.array([True, False, True, True])
    groups = among(read("a,b,c\nb,d\na,c,d\nc\n", format="groups"), keep)
    assert groups.digest == read("a,c\nd\na,c,d\nc\n", format="groups").digest
    assert during(groups, np.ones(4, bool)).digest == groups.digest
    text = "from,to,count,kin,reporter\na,c,2,1,a\n{}c,d,1,0.5,d\n"
    options = {"pair_columns": ["kin"], "asked": "ends", "respondents": "all"}
    whole = read(text.format("a,b,3,0,b\n"), **options)
    assert among(whole, keep).digest == read(text.format(""), **options).digest
