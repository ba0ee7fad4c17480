"""Files past the limits are refused under a memory cap, and large real ones are read under it."""

import gzip
import json
import resource
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pytest
from likelynet.core import limits

MEMORY = 2 << 30


def inspect(path, *options):
    def cap():
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    command = [sys.executable, "-m", "likelynet", "inspect", str(path), *options]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, timeout=300)


def workbook_with(path, rows):
    """A workbook whose one sheet has these chunks of XML as its rows."""
    template = path.with_name("template.xlsx")
    openpyxl.Workbook().save(template)
    with zipfile.ZipFile(template) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            start, mark, end = old.read(name).partition(b"</sheetData>")
            with new.open(name, "w") as member:
                member.writelines([start, *(rows if mark else ()), mark, end])


MEMBERS = ",".join(map(str, range(1_000_000)))
BOMBS = {
    "dl": lambda path: path.write_text("DL N=2000000000\nDATA:\n0 1\n"),
    "pajek": lambda path: path.write_text("*Vertices 2000000000\n*Edges\n1 2\n"),
    "gzip": lambda path: path.write_bytes(gzip.compress(b"a,b\n" * 2_500_000) * 1000),
    "gzip line": lambda path: path.write_bytes(gzip.compress(b"a" * 10_000_000) * 1000),
    "xlsx": lambda path: workbook_with(path, [b"<row><c><v>1</v></c></row>" * 50_000] * 30),
    "xlsx corner": lambda path: workbook_with(
        path, [b'<row r="2000000000"><c r="A2000000000"><v>1</v></c></row>']
    ),
    "group": lambda path: path.write_text(f"1,2\n{MEMBERS}\n"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", BOMBS)
def test_bombs_are_refused(tmp_path, name):
    BOMBS[name](tmp_path / "bomb")
    done = inspect(tmp_path / "bomb", *["--format", "groups"] * (name == "group"))
    assert done.returncode == 2
    assert "limit" in done.stderr


def test_a_size_within_the_limit_allocates_nothing_before_the_data_match_it(refusal):
    assert "calls for" in refusal("DL N=4000000\nDATA:\n0 1 1 0\n")


@pytest.mark.parametrize(
    ("limit", "text", "settings"),
    [
        ("FILE_BYTES", "a,b\nb,c\n", {}),
        ("ROWS", "a,b\n" * 6, {}),
        ("CELLS", "a,b\n" * 3, {}),
        ("DISTINCT_CELLS", "a,b\nc,d\ne,f\n", {}),
        ("NODES", "a,b\nc,d\ne,f\n", {}),
        ("PAIRS", "a,b\na,c\na,d\nb,c\nb,d\nc,d\n", {}),
        ("PAIRS", "a,b,c,d\n", {"format": "groups"}),
        ("PAIRS", "a,b,c\nd,e,f\n", {"format": "groups"}),
        ("CO_OCCURRENCES", "a,b,c\na,b,c\n", {"format": "groups"}),
    ],
)
def test_each_limit_is_applied(monkeypatch, read, refusal, limit, text, settings):
    assert read(text, **settings).size > 1
    monkeypatch.setattr(limits, limit, 5)
    assert "The limit is 5." in refusal(text, **settings)


def test_xml_entities_are_not_expanded(refusal):
    assert "entities" in refusal('<!DOCTYPE g [<!ENTITY a "aa">]>\n<graphml>&a;</graphml>')


@pytest.mark.slow
def test_a_long_edge_list_fits_under_the_cap(tmp_path):
    rows = np.random.default_rng(1).integers([0, 100_000, 1], [100_000, 200_000, 9], (310_000, 3))
    lines = "".join(f"n{source},n{target},{count}\n" for source, target, count in rows.tolist())
    (tmp_path / "long.csv").write_text("source,target,count\n" + lines)
    found = json.loads(inspect(tmp_path / "long.csv", "--json").stdout)
    assert found["nodes"] == len(np.unique(rows[:, :2]))
    assert found["nonzero_pairs"] == len(np.unique(rows[:, 0] * 200_000 + rows[:, 1]))
    assert found["total"] == rows[:, 2].sum()


def test_small_files_need_no_heavy_imports(write):
    code = (
        "import sys; from likelynet import readers; import likelynet.readers.files.sources;"
        " assert 'numpy' not in sys.modules; "
        "readers.read(sys.argv[1]); print({'pandas', 'scipy', 'igraph'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code, write("a,b\nb,c\n")], text=True)
    assert printed.strip() == "set()"
