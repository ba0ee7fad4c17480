import pytest
from likelynet import inference
from likelynet.core.errors import UserError
from readers.measured import arcs, notes, pairs, unobserved

LABELLED = {("A", "B"): 3, ("A", "D"): 1, ("B", "C"): 2, ("C", "D"): 5}
NUMBERED = {("1", "2"): 3, ("1", "4"): 1, ("2", "3"): 2, ("3", "4"): 5}


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C,D|A,0,3,0,1|B,3,0,2,0|C,0,2,0,5|D,1,0,5,0",
        "name,A,B,C,D|A,-,3,0,1|B,3,x,2,0|C,0,2,NA,5|D,1,0,5,",
        "A,B,C,D|0,3,0,1|3,0,2,0|0,2,0,5|1,0,5,0",
        "A,0,3,0,1|B,3,0,2,0|C,0,2,0,5|D,1,0,5,0",
        '"A" "B" "C" "D"|"A" 0 3 0 1|"B" 3 0 2 0|"C" 0 2 0 5|"D" 1 0 5 0',
        ",D,A,C,B|A,1,0,0,3|B,0,3,2,0|C,5,0,0,2|D,0,1,5,0",
        ",A,B,C,D|A,,3,0,1|B,,,2,0|C,,,,5|D,,,,",
        ",A,B,C,D|A,0,3,0,1|B,NA,0,2,0|C,NA,NA,0,5|D,NA,NA,NA,0",
        ",a,b,c,d|A,0,3,0,1|B,3,0,2,0|C,0,2,0,5|D,1,0,5,0",
        ",A,B,C,D|A|B,3|C,0,2|D,1,0,5",
        ",A,B,C|B,3,,|C,0,2,|D,1,0,5",
        ",B,C,D|A,3,0,1|B,,2,0|C,,,5",
        "A B C D|A 0 3 0 1|B 0 2 0|C 0 5|D 0",
        ",A,B,C,D|A,,3,,1|B,3,,2,|C,,2,,5|D,1,,5,",
        ",V1,V2,V3,V4|A,0,3,0,1|B,3,0,2,0|C,0,2,0,5|D,1,0,5,0",
        ",A,B,C,D,Total|A,0,3,0,1,4|B,3,0,2,0,5|C,0,2,0,5,7|D,1,0,5,0,6|Total,4,5,7,6,22",
        "Grooming in 2020,,,,,|,,,,,|,,A,B,C,D|,A,0,3,0,1|,B,3,0,2,0|,C,0,2,0,5|,D,1,0,5,0",
    ],
)
@pytest.mark.parametrize("layout", ["matrix", "auto"])
def test_layouts_of_one_labelled_matrix(read, text, layout):
    data = read(text.replace("|", "\n"), format=layout)
    assert data.labels == ("A", "B", "C", "D")
    assert pairs(data) == LABELLED
    assert not unobserved(data)


@pytest.mark.parametrize(
    "text",
    [
        "0 3 0 1|3 0 2 0|0 2 0 5|1 0 5 0",
        "0.0e+00 3.0e+00 0 1|3 0 2 0|0 2 0 5|1 0 5 0",
        ",3,0,1|3,,2,0|0,2,,5|1,0,5,",
        "NA,3,0,1|3,NA,2,0|0,2,NA,5|1,0,5,NA",
        ",3,0,1|,,2,0|,,,5|,,,",
        ",,,|3,,,|0,2,,|1,0,5,",
        "0,3,0,1|,0,2,0|,,0,5|,,,0",
        "0|3 0|0 2 0|1 0 5 0",
        "0 3 0 1|0 2 0|0 5|0",
        ",1,2,3,4|1,0,3,0,1|2,3,0,2,0|3,0,2,0,5|4,1,0,5,0",
        ",1,2,3,4|1,,3,0,1|2,,,2,0|3,,,,5|4,,,,",
        "id,4,3,2,1|1,1,0,3,0|2,0,2,0,3|3,5,0,2,0|4,0,5,0,1",
        ",X1,X2,X3,X4|1,0,3,0,1|2,3,0,2,0|3,0,2,0,5|4,1,0,5,0",
        "1,2,3,4|0,3,0,1|3,0,2,0|0,2,0,5|1,0,5,0",
        "1 2 3 4|1 0 3 0 1|2 3 0 2 0|3 0 2 0 5|4 1 0 5 0",
    ],
)
def test_layouts_of_one_numbered_matrix(read, text):
    data = read(text.replace("|", "\n"), format="matrix")
    assert data.labels == ("1", "2", "3", "4")
    assert pairs(data) == NUMBERED


def test_the_diagonal_is_ignored_and_counted(read):
    data = read(",A,B,C\nA,7,1,0\nB,1,0.5,0\nC,0,0,0\n")
    assert pairs(data) == {("A", "B"): 1}
    assert "2 self-ties" in notes(data)


@pytest.mark.parametrize("cell", ["NA", "", "NaN", "n/a", "?", "#N/A"])
def test_one_missing_cell_is_unobserved(read, cell):
    data = read(f",A,B,C\nA,0,{cell},2\nB,4,0,1\nC,2,1,0\n")
    assert unobserved(data) == {("A", "B")}
    assert pairs(data) == {("A", "C"): 2, ("B", "C"): 1}
    two_mode = read(f",x,y,z\nA,0,{cell},2\nB,4,0,1\n", bipartite=True)
    assert unobserved(two_mode) == {("A", "y")}
    assert arcs(two_mode) == {("A", "z"): 2, ("B", "x"): 4, ("B", "z"): 1}


def test_unlisted_says_what_a_blank_is(read):
    text = ",A,B,C\nA,0,,2\nB,,0,1\nC,2,1,0\n"
    assert not unobserved(read(text, unlisted="zero"))
    assert len(unobserved(read(text.replace("0", ""), unlisted="unobserved"))) == 2


@pytest.mark.parametrize("back", [0, 4])
def test_an_asymmetric_matrix_needs_combine(read, back):
    text = f",A,B,C\nA,0,3,0\nB,{back},0,0\nC,0,0,0\n"
    with pytest.raises(UserError, match=r"'A' to 'B' has 3.*combine.*sum.*max"):
        inference.build(read(text), {})
    assert inference.build(read(text, combine="sum"), {}).design.listed.count.sum() == 3 + back


def test_transpose(read):
    assert arcs(read(",A,B\nA,0,3\nB,0,0\n", transpose=True)) == {("B", "A"): 3}
    data = read(",x,y,z\nA,0,1,2\nB,4,0,0\n", transpose=True)
    assert (data.labels, data.rows) == (("x", "y", "z", "A", "B"), 3)
    assert arcs(data) == {("y", "A"): 1, ("z", "A"): 2, ("x", "B"): 4}


def test_an_unlabelled_rectangle_needs_bipartite(read, refusal):
    text = "0,1,2,0,0\n4,0,0,0,1\n"
    assert "`bipartite`" in refusal(text, format="matrix")
    data = read(text, format="matrix", bipartite=True)
    assert (data.size, data.rows, arcs(data)["row 2", "column 1"]) == (7, 2, 4)


def test_labels_of_a_matrix_may_look_like_na_or_numbers(read):
    data = read(",NA,007,7\nNA,0,1,0\n007,1,0,2\n7,0,2,0\n")
    assert pairs(data) == {("007", "NA"): 1, ("007", "7"): 2}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",Ana,Bo,Cy|Ana,0,1,0|Bob,1,0,0|Cy,0,0,0", "only rows have 'Bob'; only columns have 'Bo'"),
        (",A,B,B|A,0,1,0|B,1,0,0|B,0,0,0", "'B' labels two"),
        (",A,B,C|A,0,1,0|B,1,0|C,0,0,0", "line 3"),
        (",A,B,C|A,0,1,0|B,1,0,0|C,0,-2,0", "line 4"),
        (",A,B,C|A,0,0.25,0|B,0.25,0,0|C,0,0,0", "line 2"),
        (",An,Bo|Ana,0,1|Bob,1,0", "share no label"),
        ("3|1 2|1 4 5", "diagonal"),
        (",5,2,9|5,,1,7|2,1,,8|9,7,8,", "`header`"),
    ],
)
def test_doubtful_matrices_are_refused(refusal, text, cause):
    assert cause in refusal(text.replace("|", "\n"), format="matrix")
