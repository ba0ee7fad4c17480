import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from likelynet.core.errors import UserError
from readers.measured import arcs, notes, pairs

# Each is the path A - B - C.
FILES = [
    "DL N=3|LABELS:|A,B,C|DATA:|0 1 0|1 0 1|0 1 0",
    "dl n = 3 format = fullmatrix labels: A B C data: 0 1 0 1|0 1 0|1 0",
    "DL|N=3|FORMAT=FULLMATRIX DIAGONAL ABSENT|LABELS:|A|B|C|DATA:|1 0|1 1|0 1",
    "DL N=3|LABELS EMBEDDED|DATA:|C B A|A 0 1 0|B 1 0 1|C 0 1 0",
    "DL N=3 FORMAT=UPPERHALF|LABELS:|A B C|DATA:|0 1 0|0 1|0",
    "DL N=3 FORMAT=lh DIAGONAL=ABSENT|LABELS:|A B C|DATA:|1|0 1",
    "DL N=3 FORMAT=LOWERHALF|ROW LABELS EMBEDDED|DATA:|A 0|B 1 0|C 0 1 0",
    "DL, N=3, FORMAT = edgelist1|LABELS:|A, B, C|DATA:|1 2|2 3 1.00|!",
    "DL N 3|FORMAT EDGELIST1|LABELS EMBEDDED:|DATA:|A B|B,C",
    'DL N=3 FORMAT=EDGELIST1|LABELS:|"A"|"B"|"C"|LABELS EMBEDDED|DATA:|a "B"|B c',
    "DL N=3 FORMAT=NODELIST1|LABELS:|A B C|DATA:|2 1 3|1",
    "DL N=3 FORMAT=NODELIST1B|LABELS:|A B C|DATA:|0|2 1 3|0",
    "DL*Network x.net|n=3|FORMAT=EDGRLIST1|LABELS:|A B C|DATA;|1 2|3 2",
]


@pytest.mark.parametrize("text", FILES)
def test_formats_and_headers(read, text):
    data = read(text.replace("|", "\r\n"))
    assert data.labels == ("A", "B", "C")
    assert pairs(data) == {("A", "B"): 1, ("B", "C"): 1}


def test_missing_format_and_data_lines_are_noted(read):
    data = read("DL\nN=5\n1 2 3.00\n4 2 1.00\n")
    assert (data.size, arcs(data)) == (5, {("1", "2"): 3, ("4", "2"): 1})
    assert "no FORMAT" in notes(data)
    assert "no DATA" in notes(data)


def test_labels_that_look_like_keywords_or_numbers(read):
    data = read('DL N=4 FORMAT=EL1\nLABELS:\n"N=2"\nData\nKim Lee\n007\nDATA:\n1 4\n')
    assert data.labels == ("N=2", "Data", "Kim Lee", "007")
    embedded = read("DL N=3 FORMAT=EL1 LABELS EMBEDDED DATA:\n404647567 007\n")
    assert embedded.labels == ("404647567", "007", "unnamed 1")


@pytest.mark.parametrize(
    "text",
    [
        "DL NR=2 NC=3|ROW LABELS:|r s|COL LABELS:|x y z|DATA:|0 0 1|1 0 0",
        "DL NR=2 NC=3 FORMAT=EDGELIST2|LABELS:|r s x y z|DATA:|1 3|2 1",
        "DL NR=2 NC=3 FORMAT=NODELIST2|ROW LABELS EMBEDDED|COL LABELS:|x y z|DATA:|r 3|s 1",
    ],
)
def test_two_mode(read, text):
    data = read(text.replace("|", "\n"))
    assert (data.rows, data.size, arcs(data)) == (2, 5, {("r", "z"): 1, ("s", "x"): 1})


@pytest.mark.parametrize("body", ["DATA:|0 1|0 0|0 0|4 0", "FORMAT=EL1|DATA:|1 2|!|2 1 4"])
def test_several_matrices(read, refusal, body):
    text = f"DL N=2 NM=2|LEVEL LABELS:|talk help|{body}".replace("|", "\n")
    assert "`matrix`" in refusal(text)
    assert arcs(read(text, matrix="HELP")) == arcs(read(text, matrix=2)) == {("2", "1"): 4}
    reports = read(text, asked="everyone")
    stated = reports.count > 0
    assert (reports.reporter[stated].tolist(), reports.count[stated].tolist()) == ([0, 1], [1, 4])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("DL N=2|DATA:|0 1|1", "calls for 4"),
        ("DL N=2|DATA:|0 1|1 0 1", "calls for 4"),
        ("DL N=2 FORMAT=EL1|DATA:|1 2|0 1", "line 4"),
        ("DL N=2 FORMAT=EL1|DATA:|1 3", "line 3"),
        ("DL N=2 FORMAT=EL1|DATA:|1 2 -1", "negative"),
        ("DL N=2 FORMAT=EL1|LABELS EMBEDDED|DATA:|a b|a c", "line 5"),
        ("DL N=3|LABELS:|a b|DATA:|0 0 0 0 0 0 0 0 0", "2 row labels"),
        ("DL N=2 FORMAT=BLOCKMATRIX|DATA:|1", "not read"),
    ],
)
def test_faults_are_named(refusal, text, cause):
    assert cause in refusal(text.replace("|", "\n"))


PIECES = [
    *':=;,!"?-0127Aé²\x00\n ',
    *["DL", "N", "NR", "NC", "NM", "-1", "1.5", "99999", "2000000000", "1e999", ""],
    *["NM=2", "NC=2", "NR=1", "LABELS:", "LEVEL LABELS:", "EMBEDDED", "DATA:"],
    *["FORMAT=", "FORMAT=NL2", "FORMAT=UH", "DIAGONAL ABSENT", "COL LABELS EMBEDDED"],
]
EDITS = st.tuples(st.integers(0, 90), st.integers(0, 8), st.sampled_from(PIECES), st.booleans())


@settings(max_examples=600)
@given(st.sampled_from(FILES), st.lists(EDITS, min_size=1, max_size=3))
def test_mutated_text_gives_a_result_or_a_clean_error(read, text, edits):
    text = text.replace("|", "\n")
    for at, length, piece, spaced in edits:
        at %= len(text) + 1
        text = text[:at] + (f" {piece} " if spaced else piece) + text[at + length :]
    with contextlib.suppress(UserError):
        data = read(text, format="ucinet")
        assert len(set(data.labels)) == data.size
        assert (data.source != data.target).all()
        assert (data.count >= 0).all()
