"""The commands and code that the manual shows are run, and its links lead somewhere."""

import re
import shutil
import sys
from pathlib import Path

import pytest
from clean_room import ROOT, run

PAGES = [ROOT / "README.md", *ROOT.glob("*/README.md"), *ROOT.glob("docs/**/*.md")]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)
#: Setting up is the subject of tests/packaging, and `./run` of the default run.
SETTING_UP = ("./run", "pip ", ". .venv")


def follow(page, folder):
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
                printed.append(run("sh", "-c", line, cwd=folder, first_on_path=programs))
    output = "".join(done.stdout for done in printed)
    assert "not converge" not in output.lower()
    return output


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "made"),
    [
        ("README.md", "myfit/report.html"),
        ("docs/tutorial.md", "mystudy/results/goats/counts/recovery/recovery.html"),
        ("docs/own-models.md", "mystudy/results/goats/failed_tags/report.html"),
        ("docs/api.md", "three_types/posterior.nc"),
    ],
)
def test_a_page_can_be_followed(page, made, tmp_path):
    assert follow(page, tmp_path)
    assert (tmp_path / made).is_file()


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
