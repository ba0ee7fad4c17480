"""Logs of events, their dates, and `where`."""

import pytest
from readers.advice import inspected, offered
from readers.measured import arcs, notes, warned

LOG = """Date,Actor,Recipient,Behaviour,Duration
30/05/2024,a,b,groom,10
30/05/2024,a,,rest,50
31/05/2024,b,SELF,groom,20
01/06/2024,b,c,groom,40
02/06/2024,c,a,bite,5
"""


def test_rows_without_a_recipient_are_counted(read):
    assert "`where`, as in Behaviour=bite" in warned(read(LOG))
    data = read(LOG, where={"Behaviour": "groom"})
    assert (arcs(data), data.measure, data.warnings) == (
        {("a", "b"): 10, ("b", "c"): 40},
        "duration",
        (),
    )
    assert "1 row with the codes 'SELF'" in notes(data)
    assert "2 rows named fewer than two nodes" in notes(read(LOG))


@pytest.mark.parametrize(
    ("where", "total"),
    [
        ("Date=2024-05-31..2024-06-01", 40),
        ("'Date>=2024-06-01'", 45),
        ("'Date<2024-06-01'", 10),
        ("'Date!=2024-06-01'", 15),
        ("Duration=5..10", 15),
        ("'Duration>5' --where 'Duration<40'", 10),
        ("'Behaviour!=groom'", 5),
    ],
)
def test_ranges_bounds_and_exclusions(write, where, total):
    assert inspected(write(LOG), f"--where {where}").count.sum() == total


def test_dates_that_read_both_ways_are_asked_about(write):
    path = write("date,from,to\n01/02/2024,a,b\n03/01/2024,b,c\n")
    found = offered(path, "--where 'date<2024-02-01'")
    by_order = {options.split()[-1]: arcs(data) for options, data in found.items()}
    assert by_order == {"day_first": {("b", "c"): 1}, "month_first": {("a", "b"): 1}}


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("from;to;count\na;b;1.200\n", "--decimal comma", {("a", "b"): 1200}),
        ("left,right\na,b\nc,d\n", "--header present", {("a", "b"): 1, ("c", "d"): 1}),
        ("date,group,id\n1,1,a\n1,1,b\n2,1,c\n", "--group-id date,group", {("a", "b"): 1}),
        ("day,site,id\n1,N,a\n1,N,b\n1,S,c\n", "--group-id day,site", {("a", "b"): 1}),
    ],
)
def test_other_questions(write, text, options, expected):
    assert arcs(offered(write(text))[options]) == expected
