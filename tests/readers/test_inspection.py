import json

import pytest
from likelynet.checks.inspection import as_text, describe

ARCS = "from,to,count\na,b,3\nb,a,1\nb,c,20\nd,,\n"


@pytest.mark.parametrize(
    ("text", "combine", "total"),
    [
        ("from,to,count\na,b,3\nb,c,20\n", None, 23),
        ("from,to,count\na,b,3\nb,a,3\nb,c,20\nc,b,20\n", None, 23),
        (ARCS, None, 24),
        (ARCS, "sum", 24),
        (ARCS, "max", 23),
        (ARCS, "both", 24),
    ],
)
def test_the_total_is_once_a_pair_only_if_symmetric(read, text, combine, total):
    found = describe(read(text, combine=combine))
    assert (found["nonzero_pairs"], found["total"]) == (2, total)


def test_what_a_person_needs_to_check(read):
    found = json.loads(json.dumps(describe(read(ARCS + "c,c,1\n")), allow_nan=False))
    assert (found["nodes"], found["isolates"], found["pairs"]) == (4, 1, 6)
    assert (found["arcs"], found["mutual_pairs"], found["reciprocity"]) == (3, 1, 2 / 3)
    filled = [(bar["low"], bar["high"]) for bar in found["histogram"] if bar["measurements"]]
    assert filled == [(1, 1), (3, 3), (17, 20)]
    assert not found["models"]["poisson"]["suits"]
    assert found["models"]["poisson"]["suits_if_directed"]
    text = as_text(found)
    for phrase in ("edgelist", "reciprocity 0.67", "17-20", "1 self-tie", "--directed", "combine"):
        assert phrase in text


def test_pairs_that_are_not_zeros(read, write):
    nodes = write("id,pen\na,1\nb,1\nc,1\nd,2\ne,1\n")
    effort = describe(read("from,to,count,trials\na,b,1,2\nb,c,0,0\n", nodes=nodes, within="pen"))
    assert (effort["impossible_pairs"], effort["unobserved_pairs"]) == (4, 5)
    never_seen = describe(read("a,b\na\n", format="groups", nodes=nodes))
    assert never_seen["unobserved_pairs"] == 3


def test_labels_cannot_steer_the_terminal(read):
    assert "\x1b" not in as_text(describe(read("from,to\na,\x1b[2Jb\n")))


def test_warnings_come_first_and_the_command_last(read):
    found = describe(read("from,to,q\na,b,4\nb,c,2\nc,d,9\n", missing=[-9]))
    text = as_text(found)
    assert text.startswith("Warnings\n  - 'q' was added up")
    assert not set(found["warnings"]) & set(found["notes"])
    assert text.endswith(f"To analyse it:\n    {found['recommended']}")
    assert found["recommended"].startswith(f"likelynet analyse {found['file']} --missing -9")
