"""A result folder is never stale, mixed or lost."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import likelynet
import psutil
import pytest
from click.testing import CliRunner
from likelynet.cli import main
from likelynet.core import folder as folders
from likelynet.core.folder import ResultFolder

DOLPHINS = str(Path(__file__).resolve().parents[2] / "data/dolphins.csv")
QUICK = "--chains 2 --warmup 150 --draws 50 --engine stanli --networks 10 --replicates 20"
QUICK += " --metrics none --no-report --cores 1"
pytestmark = pytest.mark.filterwarnings("ignore::likelynet.FitWarning")


def fit(out, *options):
    arguments = ["fit", DOLPHINS, "--out", str(out), *options, *QUICK.split()]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def content(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def _finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    assert fit(folder).exit_code == 0
    (folder / "figures").mkdir()
    for name in "figures/network.png", "figures/mine.png", "notes.txt":
        (folder / name).write_text(name)
    return folder


@pytest.fixture
def finished(_finished, tmp_path):
    return Path(shutil.copytree(_finished, tmp_path / "out"))


def test_a_refit_replaces_our_files_and_no_others(finished):
    before = content(finished)
    assert fit(finished, "--edge-types", "3").exit_code == 0
    after = content(finished)
    assert before.keys() - after.keys() == {"figures/network.png"}
    assert after["figures/mine.png"] == before["figures/mine.png"]
    assert b"lambda[2]" in after["parameters.csv"]


@pytest.fixture
def failing(tmp_path):
    """Options with which a fit fails after its chains."""
    (tmp_path / "bad.py").write_text("def broken(graph):\n    raise ValueError('no')\n")
    return "--edge-types", "3", "--custom-metrics", f"{tmp_path / 'bad.py'}:broken"


def test_a_refit_that_fails_leaves_the_old_results(finished, failing):
    before = content(finished)
    assert fit(finished, *failing).exit_code == 2
    assert content(finished) == before


def test_a_first_fit_that_fails_late_keeps_its_draws(tmp_path, failing):
    assert fit(tmp_path / "out", *failing).exit_code == 2
    assert likelynet.load(tmp_path / "out").size == 100


@pytest.mark.slow
def test_a_second_writer_is_refused_and_a_killed_one_leaves_nothing_in_the_way(finished):
    before = content(finished)
    endless = ["--warmup", "100000000", "--engine", "stanli", "--cores", "1"]
    first = psutil.Popen(
        [sys.executable, "-m", "likelynet", "fit", DOLPHINS, "--out", finished, *endless],
        stderr=subprocess.DEVNULL,
    )
    try:
        while not any(child.cpu_times().user > 0.5 for child in first.children(recursive=True)):
            assert first.poll() is None
            time.sleep(0.05)
        workers = first.children(recursive=True)
        second = fit(finished)
        assert second.exit_code == 2 and "Another likelynet is writing" in second.stderr
        with pytest.raises(likelynet.UserError, match="Another likelynet"):
            likelynet.load(finished).save(finished)
    finally:
        first.kill()
        first.wait()

    def running(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    psutil.wait_procs(workers, timeout=3)
    alive = list(filter(running, workers))
    for worker in alive:
        worker.kill()
    assert not alive
    assert before.items() <= content(finished).items()
    assert fit(finished, "--seed", "2").exit_code == 0
    assert not list(finished.glob(".*"))


@pytest.mark.parametrize("moves", [0, 1])
def test_a_replacement_that_is_cut_short_never_mixes_and_is_finished_later(
    finished, monkeypatch, moves
):
    def move(*paths, left=iter(range(moves)), real=shutil.move):  # noqa: B008
        if next(left, None) is None:
            raise KeyboardInterrupt
        real(*paths)

    results, names = ResultFolder(finished), ("edges.csv", "nodes.csv", "summary.json")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(folders.shutil, "move", move)
        with results.writing(), results.replacing() as new:
            for name in names:
                (new / name).write_text("new")
    assert not (finished / "summary.json").exists() and not (finished / "parameters.csv").exists()
    with results.writing():
        assert [(finished / name).read_text() for name in names] == ["new"] * 3


@pytest.fixture(scope="module")
def other_fit():
    data = likelynet.read(DOLPHINS)
    return likelynet.fit(data, edge_types=3, chains=2, warmup=150, draws=20, engine="stanli")


def test_saving_another_fit_takes_the_old_tables_away(finished, other_fit):
    other_fit.save(finished)
    left = {"posterior.nc", "measurements.npz", "dataset.json", "figures/mine.png", "notes.txt"}
    assert content(finished).keys() == left
    assert likelynet.load(finished).size == 40


def test_saving_a_fit_where_it_came_from_changes_nothing(finished):
    before = content(finished)
    likelynet.load(finished).save(finished)
    assert content(finished) == before


def test_a_users_table_beside_saved_draws_is_not_ours(finished, other_fit, tmp_path):
    other_fit.save(tmp_path / "saved")
    (tmp_path / "saved/edges.csv").write_text("mine")
    likelynet.load(finished).save(tmp_path / "saved")
    assert "would overwrite" in fit(tmp_path / "saved").stderr
    assert (tmp_path / "saved/edges.csv").read_text() == "mine"


def test_each_caution_is_said_once(tmp_path):
    result = fit(tmp_path, "--bounds", "rho=0,0.1")
    said = " ".join(result.output.split())
    assert said.count("rho presses against") == said.count("effective draws, where") == 1
