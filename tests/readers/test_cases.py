"""Small invented files, each in the shape of a real one that was once misread or refused."""

from pathlib import Path

import likelynet
import pytest
from likelynet.checks.inspection import describe
from likelynet.core.errors import UserError
from readers.advice import inspected, offered
from readers.measured import answered, arcs, figures, warned

CASES = Path(__file__).with_name("cases")
READ = {
    "cell-several-members.csv": (4, 4, 5),
    "cell-several-names.csv": (4, 4, 7),
    "columns-constant.csv": (3, 3, 3),
    "columns-first-two.csv": (4, 3, 8),
    "columns-observer.csv": (4, 3, 3),
    "count-edgeid.csv": (3, 3, 3),
    "count-flag.csv": (4, 4, 5),
    "count-scan.csv": (4, 4, 5),
    "count-timegroup.csv": (3, 2, 3),
    "graphml-key-twice.graphml": (4, 4, 14),
    "label-1e05.csv": (3, 2, 5),
    "margin-abundance.csv": (5, 4, 10),
    "margin-sums.csv": (5, 4, 10),
    "matrix-absent-respondent.csv": (4, 3, 4),
    "matrix-two-label-columns.csv": (3, 3, 10),
    "pajek-blank-before-arcs.net": (3, 2, 5),
    "pajek-blank-in-arcs.net": (3, 3, 7),
    "roster-two-numeric.csv": (5, 8, 10),
    "survey-three-headers.csv": (3, 3, 5),
    "two-mode-list.csv": (6, 4, 13),
    "weights-in-braces.edgelist": (4, 4, 14),
}
ASKED = {
    "columns-video.csv": {"--count none": (3, 2, 3), "--count Rate": (3, 2, 75)},
    "pajek-mixed-across.paj": {"--matrix a": (3, 1, 4), "--matrix b": (3, 1, 1)},
    "pajek-relations.net": {"--matrix likes": (3, 2, 2), "--matrix dislikes": (3, 2, 2)},
    "pajek-two-networks.paj": {"--matrix grooming": (3, 2, 5), "--matrix fights": (3, 1, 7)},
}


@pytest.mark.parametrize("name", READ)
def test_read_with_no_option_and_no_warning(name):
    data = inspected(CASES / name)
    assert (figures(data), data.warnings) == (READ[name], ())


@pytest.mark.parametrize("name", ASKED)
def test_each_offered_command_gives_its_reading(name):
    assert {key: figures(data) for key, data in offered(CASES / name).items()} == ASKED[name]


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("weights-in-braces.edgelist", "--format edgelist", (4, 4, 14)),
        ("roster-code-99.csv", "--missing -99", (4, 4, 5)),
        ("roster-code-99.csv", "--nobody -99", (4, 4, 5)),
        ("columns-observer.csv", "--format edgelist", (4, 3, 3)),
        ("columns-constant.csv", "--count none", (3, 3, 3)),
        ("cell-several-members.csv", "--format groups", (4, 4, 5)),
        ("cell-several-names.csv", "--format roster", (4, 4, 7)),
        ("survey-three-headers.csv", "--format roster", (3, 3, 5)),
        ("roster-ids-repeat.csv", "--within school", (6, 5, 8)),
        ("roster-ids-repeat.csv", "--where school=A", (3, 2, 4)),
    ],
)
def test_the_options_that_are_or_were_advised(name, options, expected):
    data = inspected(CASES / name, options)
    assert (*figures(data)[:2], data.count.sum(), data.warnings) == (*expected, ())


@pytest.mark.parametrize("word", ["site", "observer", "layer", "rank", "order", "age"])
def test_other_numbers_that_are_no_count(read, word):
    data = read((CASES / "count-scan.csv").read_text().replace("scan", word))
    assert figures(data) == (4, 4, 5)


def test_which_nodes():
    assert inspected(CASES / "columns-first-two.csv").labels == ("mint", "sage", "bee", "fly")
    assert describe(inspected(CASES / "two-mode-list.csv"))["pairs"] == 9
    data = inspected(CASES / "matrix-absent-respondent.csv")
    assert (len(arcs(data)), answered(data)) == (4, {"Ash", "Birch", "Elm"})


def test_what_is_warned_of():
    assert "`nobody`" in warned(inspected(CASES / "roster-code-99.csv"))
    warning = warned(inspected(CASES / "roster-ids-repeat.csv"))
    assert "Respondents repeat" in warning
    assert "differ in 'school'" in warning


@pytest.mark.parametrize("options", ["", "--format edgelist"])
def test_names_with_spaces_are_refused(options):
    with pytest.raises(UserError, match="spaces in them"):
        inspected(CASES / "names-with-spaces.txt", options)


def test_old_arrays_are_named():
    with pytest.raises(UserError, match="old"):
        likelynet.fit(inspected(CASES / "label-1e05.csv"), stan=str(CASES / "old-arrays.stan"))
