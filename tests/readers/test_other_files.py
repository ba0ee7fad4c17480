"""SPSS, Stata, old Excel, OpenDocument, archives, Pajek and networkx."""

import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest
from likelynet import readers
from readers.advice import inspected, offered
from readers.measured import arcs, figures, notes, pairs, warned

FOLDER = Path(__file__).with_name("exports")
TIES = "from,to,count\na,b,3\nb,c,1\n"
ARCS = {("a", "b"): 3, ("b", "c"): 1}
VERTICES = '*Vertices 3\n1 "a" 0.1 0.2 ic Red\n2 b\n3 "c d"\n'


def zipped(members):
    with zipfile.ZipFile(
        buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return buffer.getvalue()


@pytest.fixture(params=["sav", "zsav", "dta", "old dta"])
def saved(request, tmp_path):
    def save(columns, **options):
        path, frame = str(tmp_path / "data"), pd.DataFrame(columns)
        if request.param.endswith("sav"):
            pyreadstat.write_sav(frame, path, compress=request.param == "zsav", **options)
        else:
            pyreadstat.write_dta(
                frame, path, version=15 if request.param == "dta" else 12, **options
            )
        return path

    return save


def test_a_roster_from_spss_or_stata(saved):
    names = {1: "Ash", 2: "Birch", 3: "Cedar", 99: "No one"}
    path = saved(
        {"id": [1, 2, 3], "sex": [1, 2, 2], "friend1": [2, 1, 99], "friend2": [3, None, 99]},
        variable_value_labels={"friend1": names, "friend2": names, "sex": {1: "M", 2: "F"}},
    )
    data = readers.read(path, {"nodes": path})
    assert arcs(data) == {("1", "2"): 1, ("1", "3"): 1, ("2", "1"): 1}
    assert data.attribute("sex") == ("M", "F", "F")


def test_columns_that_were_encoded_apart_are_read_by_label(saved):
    labels = {"actor": {1: "a", 2: "b"}, "receiver": {1: "b", 2: "c"}, "n": {1: "one", 3: "some"}}
    path = saved({"actor": [1, 2], "receiver": [1, 2], "n": [3, 1]}, variable_value_labels=labels)
    assert arcs(readers.read(path)) == ARCS


def test_a_damaged_file_of_spss_or_stata(saved, refusal):
    assert "not a readable" in refusal(Path(saved({"a": [1], "b": [2]})).read_bytes()[:150])


@pytest.mark.parametrize("name", ["book.xls", "book.ods"])
def test_old_excel_and_opendocument(name):
    assert "--sheet ties" in offered(FOLDER / name)
    data = inspected(FOLDER / name, "--sheet ties --nodes animals")
    assert arcs(data) == {("Ash", "Birch"): 3, ("7", "Zoë"): 2}
    assert data.attribute("sex") == ("", "F", "M", "")
    assert data.occasions.blocks == ("2024-05-01", "2024-05-02")


def test_repeated_cells_of_opendocument_are_limited(refusal):
    with zipfile.ZipFile(FOLDER / "book.ods") as book:
        members = {name: book.read(name) for name in book.namelist()}
    for tag, what in ((b"row", b"rows"), (b"cell", b"columns")):
        start = b"<table:table-" + tag
        repeated = start + b" table:number-" + what + b'-repeated="9000"'
        members["content.xml"] = members["content.xml"].replace(start, repeated)
    assert "too many cells" in refusal(zipped(members))


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_text(read, module):
    assert arcs(read(module.compress(TIES.encode()))) == ARCS


def test_the_one_file_of_data_in_an_archive(read):
    litter = {"__MACOSX/._ties.csv": b"\0\1", "README.txt": "See the paper.", "data/": ""}
    assert arcs(read(zipped(litter | {"data/ties.csv": TIES}))) == ARCS


def test_several_files_in_an_archive(write):
    members = {"data/ties.csv": TIES, "data/who.csv": "id,sex\na,F\n"}
    path = write(zipped(members | {"r.rda": (FOLDER / "study.RData").read_bytes()}), "all.zip")
    found = offered(path)
    assert arcs(found["--matrix data/ties.csv"]) == ARCS
    assert figures(found["--matrix r.rda/study/groom"]) == (3, 3, 11)
    assert inspected(path, "--matrix ties.csv --nodes who.csv").attribute("sex") == ("F", "", "")
    assert inspected(path, "--matrix r.rda/groom --exposure hours").exposure.sum() == 20


def test_a_workbook_in_an_archive(write):
    path = write(zipped({"book.xls": (FOLDER / "book.xls").read_bytes()}))
    assert figures(offered(path)["--sheet ties"]) == (4, 2, 5)


def test_archives_that_are_refused(refusal):
    assert "within another" in refusal(zipped({"inner.zip": zipped({"a.csv": TIES})}))
    assert "times its own size" in refusal(zipped({"a.csv": bytes(65_000_000)}))
    assert "nothing to choose among" in refusal(zipped({"a.csv": TIES}), matrix="b")
    assert "nothing to choose among" in refusal(TIES, matrix="b")


@pytest.mark.parametrize(
    "ties",
    [
        "*Arcs\n% a remark\n1 2 3 c Blue\n\n2 3 l kin\n",
        "*Arcslist\n1 2 2 2\n2 3\n3\n",
        "*Matrix\n0 3 0\n0 0 1\n\n0 0 0\n",
        '*Arcs :1 "likes"\n*Arcs\n1: 1 2 3 [1-4]\n1: 2 3 1\n',
        "*Arcs\n1 2 3\n*Edges\n*Arcs\n2 3 1\n",
    ],
)
def test_the_ways_that_pajek_writes_ties(read, ties):
    assert arcs(read(VERTICES + ties)) == {("a", "b"): 3, ("b", "c d"): 1}


def test_a_pajek_project_has_attributes(read, refusal):
    text = f"*Network n\n{VERTICES}*Edges\n1 2\n\n*Partition sex.clu\n*Vertices 3\n1\n2\n1\n"
    assert read(text).attributes == {"sex": ("1", "2", "1")}
    assert "line 7" in refusal(VERTICES + "*Arcs\n1 2\n*Arks\n2 3\n")


def test_several_graphs_in_graphml_or_gml(write):
    graph = '<graph id="{}" edgedefault="undirected"><node id="a"/><node id="b"/>{}</graph>'
    edge = '<edge source="a" target="b"/>'
    found = offered(
        write(f"<graphml>{graph.format('x', edge)}{graph.format('y', edge * 2)}</graphml>")
    )
    assert [pairs(data) for data in found.values()] == [{("a", "b"): 1}, {("a", "b"): 2}]
    gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight {} ] ]\n"
    assert pairs(offered(write(gml.format(1) + gml.format(5)))["--matrix 'graph 2'"]) == {
        ("1", "2"): 5
    }


def test_a_graph_of_two_kinds_is_warned_of(read):
    text = "graph [ node [ id 1 type 0 ] node [ id 2 type 1 ] edge [ source 1 target 2 ] ]"
    assert "`bipartite`" in warned(read(text))
    assert not read(text, bipartite=True).warnings


def test_attributes_in_braces(read, refusal):
    data = read(
        "a b {'weight': np.int64(3), 'hours': 2.5}\nb c {'hours': 1, 'weight': 1}\n",
        exposure="hours",
    )
    assert (arcs(data), data.exposure.tolist()) == (ARCS, [2.5, 1])
    assert "count" not in notes(read("a b {}\nb c {}\n"))
    assert "line 2" in refusal("a b {}\nb c {'weight': open('x')}\n")
    assert "spaces" in refusal("Ash Lee Birch {}\n")
