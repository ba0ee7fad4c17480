from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
import yaml
from clean_room import ROOT
from likelynet.core.errors import UserError
from likelynet.models.building import check_settings
from likelynet.study import scaffold
from likelynet.study.config.study import Study


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("paper", [False, True])
def test_a_new_study_is_valid_and_holds_its_data(tmp_path, monkeypatch, paper):
    written = scaffold.create(tmp_path / "a study", paper)
    assert set(written) == contents(tmp_path).keys()
    monkeypatch.chdir(tmp_path / "a study")
    for config in Path("config").glob("*.yaml"):
        text = config.read_text()
        datasets = Study.of(yaml.safe_load(text)).datasets.values()
        assert all(Path(dataset["path"]).is_file() for dataset in datasets if "path" in dataset)
        schema = text.splitlines()[0].partition("$schema=")[2]
        assert Path(url2pathname(urlparse(schema).path)).is_file()


def test_the_papers_study_is_the_checkouts(tmp_path):
    scaffold.create(tmp_path, paper=True)
    for name in ("config/config.yaml", "data/dolphins.csv"):
        assert yaml.safe_load((tmp_path / name).read_text()) == yaml.safe_load(
            (ROOT / name).read_text()
        )


def test_the_settings_that_the_example_suggests_are_valid(tmp_path, monkeypatch):

    scaffold.create(tmp_path)
    monkeypatch.chdir(tmp_path)
    text = Path("config/config.yaml").read_text()
    assert Study.of(yaml.safe_load(text)).automatic
    text = text.replace("goats: auto", "goats: [auto, counts]")
    for comment, key in [("    # edge_types", "edge_types"), ("    # priors:\n    #   ", "priors")]:
        edited = text.replace(comment, comment.replace("# ", ""))
        model = Study.of(yaml.safe_load(edited)).models["counts"]
        check_settings(model)
        assert model[key] == yaml.safe_load(edited)["models"]["counts"][key]


@pytest.mark.parametrize("make", [Path.touch, lambda path: path.symlink_to("absent")])
def test_nothing_is_written_if_any_file_exists(tmp_path, make):
    (tmp_path / "data").mkdir()
    make(tmp_path / "data/goats.csv")
    before = contents(tmp_path)
    with pytest.raises(UserError, match=r"overwrite .*goats\.csv"):
        scaffold.create(tmp_path)
    assert contents(tmp_path) == before


def test_a_study_can_start_beside_the_users_files(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/mine.csv").write_text("mine")
    assert tmp_path / "Snakefile" in scaffold.create(tmp_path)
    assert (tmp_path / "data/mine.csv").read_text() == "mine"


def test_a_failure_leaves_no_half_study(tmp_path):
    (tmp_path / "data").write_text("a file where a folder should go")
    with pytest.raises(UserError, match=r"Could not write .*data"):
        scaffold.create(tmp_path)
    assert list(contents(tmp_path)) == [tmp_path / "data"]
