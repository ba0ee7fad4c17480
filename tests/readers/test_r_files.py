"""Files that R itself wrote, with exports/make.R."""

import gzip
import struct
from pathlib import Path

import pytest
from likelynet import readers
from likelynet.core.errors import UserError
from readers.advice import inspected, offered
from readers.measured import arcs, figures, pairs, unobserved

FOLDER = Path(__file__).with_name("exports")
STUDY, SHAPES = FOLDER / "study.RData", FOLDER / "shapes.rda"
GROOMING = {("Ash", "Birch"): 3, ("Birch", "Ash"): 1, ("Birch", "Zoë"): 5, ("Zoë", "Ash"): 2}
FLOCKS = {("Ash", "Birch"): 2, ("Ash", "Zoë"): 2, ("Birch", "Zoë"): 1}


def test_several_objects_are_listed_and_asked_about():
    assert arcs(offered(STUDY)["--matrix study/groom"]) == GROOMING
    with pytest.raises(UserError, match=r"'study/animals' \(3 by 2 table\), 'mass' \(vector\)"):
        inspected(STUDY)
    with pytest.raises(UserError, match="Did you mean 'study/groom'"):
        inspected(STUDY, "--matrix grom")


@pytest.mark.parametrize("name", ["groom", "GROOM", "'study$groom'", "1"])
def test_ways_to_name_an_object(name):
    data = inspected(STUDY, f"--matrix {name}")
    assert (arcs(data), unobserved(data)) == (GROOMING, {("Zoë", "Birch")})


@pytest.mark.parametrize(
    "nodes", ["--nodes animals", "--nodes-sheet animals", f"--nodes {STUDY}"], ids=str.split
)
def test_effort_attributes_and_covariates_from_other_objects(nodes):
    data = inspected(STUDY, f"--matrix groom --exposure hours --pair-columns kin {nodes}")
    assert data.attributes == {"sex": ("F", "F", "M"), "age": ("5", "4", "3")}
    assert data.exposure.tolist() == [2, 4, 2, 8, 4, 0]
    assert data.pair_values[:, 0].tolist() == [0.5, 0, 0.5, -0.25, 0, -0.25]


def test_a_named_vector_and_a_mask():
    data = inspected(STUDY, "--matrix groom --nodes mass --impossible apart")
    assert (data.attribute("mass"), data.impossible.tolist()) == (("1.5", "2", "4"), [[0, 2]])


def test_the_workflow_does_not_wait_for_an_object_as_for_a_file():
    assert readers.input_files({"path": "a.RData", "nodes": "animals", "exposure": "hours"}) == []
    assert readers.input_files({"path": "a.RData", "nodes": "b.csv"}) == ["b.csv"]
    assert readers.input_files({"path": "a.csv", "nodes": "animals"}) == ["animals"]


@pytest.mark.parametrize("how", ["gzip", "bzip2", "xz", "ascii"])
def test_a_data_frame_with_factors_and_dates(how):
    path = FOLDER / f"log-{how}.rds"
    data = inspected(path, "--count none")
    assert arcs(data) == {("Ash", "Birch"): 2, ("Zoë", "Ash"): 1}
    assert data.occasions.blocks == ("2024-05-01", "2024-05-02", "2024-06-10")
    late = inspected(path, "--where 'at=2024-05-01 23:30:00' --where seen=TRUE")
    assert arcs(late) == {("Ash", "Birch"): 1}


@pytest.mark.parametrize("name", ["frame", "sparse", "graph", "net", "days/mon"])
def test_one_network_in_many_shapes(name):
    data = inspected(SHAPES, f"--matrix {name}")
    assert arcs(data) == GROOMING
    assert unobserved(data) == ({("Zoë", "Birch")} if name in ("frame", "net") else set())
    if name in ("graph", "net"):
        assert data.attributes == {"sex": ("F", "F", "M")}


def test_other_shapes():
    assert arcs(inspected(SHAPES, "--matrix layers/2"))["2", "3"] == 10
    assert pairs(inspected(SHAPES, "--matrix half"))["Birch", "Zoë"] == 8
    assert arcs(inspected(SHAPES, "--matrix web"))["sage", "bee"] == 2
    ties = {("100000", "2"): 1, ("2", "3"): 2, ("3", "100000"): 1}
    assert arcs(inspected(SHAPES, "--matrix ties")) == ties
    assert pairs(inspected(SHAPES, "--matrix flocks")) == FLOCKS
    assert pairs(offered(SHAPES, "--matrix gbi")["--matrix gbi --format incidence"]) == FLOCKS


def test_a_table_without_labels_follows_a_matrix_without_labels():
    data = inspected(SHAPES, "--matrix waves/spring --nodes grades")
    assert data.attribute("grade") == ("7", "8", "9")


def test_the_matrices_of_a_list_as_occasions_each_with_its_effort():
    data = inspected(SHAPES, "--matrix waves --exposure watched --occasion matrix")
    assert (figures(data), data.occasions.blocks) == ((3, 3, 33), ("spring", "autumn"))
    assert data.exposure.tolist() == [8, 16, 8, 32, 16, 32]


def test_no_code_is_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(UserError, match="saveRDS"):
        inspected(FOLDER / "promise.RData")
    assert not list(tmp_path.iterdir())


def test_damage_and_size(refusal):
    whole = gzip.decompress(STUDY.read_bytes())
    assert "not a readable R file" in refusal(whole[:-40])
    assert "cut short" in refusal(STUDY.read_bytes()[:-40])
    assert "times its own size" in refusal(gzip.compress(whole + bytes(65_000_000), 1))


def test_a_compact_sequence_is_limited(refusal):
    def ints(*values):
        return struct.pack(f">{len(values)}i", *values)

    start = b"X\n" + ints(2, 0x40000, 0x20300)
    kind = ints(238, 2, 1, 0x40009, 14) + b"compact_intseq" + ints(254)
    assert "too many cells" in refusal(
        start + kind + ints(14, 3) + struct.pack(">3d", 2e9, 1, 1) + ints(254)
    )
