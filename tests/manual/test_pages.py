"""The commands and code that the manual shows are run, and its links lead somewhere."""

import math
import re
import shutil
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from clean_room import ROOT, run
from likelynet.tables import read_table

PAGES = [ROOT / "README.md", *ROOT.glob("*/README.md"), *ROOT.glob("docs/**/*.md")]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)
#: Setting up is the subject of tests/packaging, and `./run` of the default run.
SETTING_UP = ("./run", "pip ", ". .venv")


def follow(page, folder, briefly=""):
    """Do what the page says, from the top. A block under `<!-- file: NAME -->` is saved."""
    shutil.copytree(ROOT / "data", folder / "data", ignore=shutil.ignore_patterns("raw"))
    programs, printed = [Path(sys.executable).parent], []
    for name, language, text in BLOCK.findall((ROOT / page).read_text()):
        if name:
            (folder / name).write_text(text)
        elif language == "python":
            printed.append(run(sys.executable, "-W", "error::UserWarning", "-c", text, cwd=folder))
        for line in text.splitlines() if language == "sh" else ():
            if line.startswith("cd "):
                folder = folder / line.removeprefix("cd ")
            elif not line.startswith(SETTING_UP):
                line += briefly * line.startswith("likelynet analyse")
                printed.append(run("sh", "-c", line, cwd=folder, first_on_path=programs))
    output = "".join(done.stdout for done in printed)
    assert briefly or "not converge" not in output.lower()
    return output


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "made"),
    [
        ("README.md", "myfit/report.html"),
        ("docs/tutorial.md", "mystudy/results/goats/model_comparison.csv"),
        ("docs/own-models.md", "mystudy/results/goats/failed_tags/report.html"),
        ("docs/api.md", "three_types/posterior.nc"),
    ],
)
def test_a_page_can_be_followed(page, made, tmp_path):
    assert follow(page, tmp_path)
    assert (tmp_path / made).is_file()


@pytest.mark.slow
def test_the_three_studies_come_to_what_they_say(shared_file, tmp_path):
    names = "GCSPflocks1.csv GCSPflocks2.csv edgelist6.dat node_data6.dat"
    for name in *names.split(), "workplace_InVS_metadata.txt":
        shutil.copy(shared_file(name), tmp_path)
    with ZipFile(tmp_path / "workplace_InVS_tij.dat.zip", "w") as archive:
        archive.write(shared_file("workplace_tij.dat"), "tij.dat")
    briefly = " --chains 1 --warmup 100 --draws 100 --networks 100 --replicates 100"
    follow("docs/studies.md", tmp_path, briefly)
    assert "social_differentiation" in (tmp_path / "sparrows/changes.csv").read_text()
    for study, term, ratio in ("school", "same(grade)", 35), ("office", "same(department)", 16):
        effect = read_table(tmp_path / study / "regressions.csv").set_index("term").loc[term]
        assert 1 < effect["lower"] < math.log(ratio) < effect["upper"]


def test_the_worked_example_is_the_shipped_file():
    shipped = (ROOT / "examples/zero_inflated.stan").read_text()
    assert shipped in (ROOT / "docs/own-models.md").read_text()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text())
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), (path, anchor)


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert all(f"docs/{page.name}" in readme for page in ROOT.glob("docs/*.md"))
