"""After each fault the next run gives an undisturbed run's numbers, and keeps finished chains."""

import csv
import os
import shutil
import signal
import subprocess
import time

import psutil
import pytest

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]

FIRST, SECOND = "results/pod/two/chain1.npz", "results/pod/two/chain2.npz"


@pytest.fixture(scope="module")
def _halfway(undisturbed, tmp_path_factory):
    study = undisturbed.copy(tmp_path_factory.mktemp("halfway"))
    shutil.rmtree(study / "results/pod/two")
    study.run(FIRST, "--notemp")
    return study


@pytest.fixture
def halfway(_halfway, tmp_path):
    """The tiny study with its first chain finished."""
    return _halfway.copy(tmp_path)


def start_second_chain(study):
    """Snakemake, and the process of the second chain, stopped while it runs."""
    snakemake = psutil.Popen(
        study.command(),
        cwd=study.folder,
        env=study.environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )
    while snakemake.poll() is None:
        for child in snakemake.children(recursive=True):
            try:
                if "chain" in child.cmdline() and child.cpu_times().user > 0.05:
                    child.suspend()
                    return snakemake, child
            except psutil.Error:
                continue
        time.sleep(0.005)
    pytest.fail(snakemake.stdout.read())


def assert_resumes(study, undisturbed, *arguments):
    jobs = study.jobs(study.run(*arguments))
    assert "pod/two/chain2" in jobs and "pod/two/chain1" not in jobs
    assert study.numbers() == undisturbed.numbers()


def test_a_killed_chain(halfway, undisturbed):
    snakemake, chain = start_second_chain(halfway)
    chain.kill()
    output, _ = snakemake.communicate()
    assert snakemake.returncode == 1 and "finished chains are kept" in output.splitlines()[-1]
    assert not (halfway / SECOND).exists()
    assert_resumes(halfway, undisturbed)


def test_a_killed_run(halfway, undisturbed):
    snakemake, _ = start_second_chain(halfway)
    assert "--unlock" in halfway.run(status=1)  # while it lives, a second run is refused
    os.killpg(snakemake.pid, signal.SIGKILL)
    snakemake.communicate()
    assert list(halfway.folder.glob(".snakemake/locks/*"))
    assert_resumes(halfway, undisturbed)


def test_a_truncated_chain_file(halfway, undisturbed):
    halfway.run(SECOND, "--notemp")
    (halfway / SECOND).write_bytes((halfway / SECOND).read_bytes()[:2000])
    assert_resumes(halfway, undisturbed)


def test_a_chain_file_that_is_damaged_within(halfway, undisturbed):
    whole = (halfway / FIRST).read_bytes()
    (halfway / SECOND).write_bytes(whole[:2000] + bytes(100) + whole[2100:])
    last_line = halfway.run(status=1).splitlines()[-1]
    assert "cut short" in last_line and SECOND in last_line
    assert not (halfway / SECOND).exists()


def test_a_full_disk(halfway, undisturbed):
    """The jobs' writes fail part of the way, under a limit on the size of a file."""
    halfway.write(
        "Snakefile",
        f"include: {str(halfway.snakefile)!r}\nshell.prefix('set -euo pipefail; ulimit -f 4; ')\n",
    )
    usual, halfway.snakefile = halfway.snakefile, halfway / "Snakefile"
    assert f"Could not write {SECOND}" in halfway.run("all", status=1).splitlines()[-1]
    assert [path.name for path in (halfway / "results/pod/two").iterdir()] == ["chain1.npz"]
    halfway.snakefile = usual
    assert_resumes(halfway, undisturbed)


def test_a_chain_from_another_seed_or_a_repeated_one_is_not_merged(halfway):
    (halfway / SECOND).write_bytes((halfway / FIRST).read_bytes())
    assert "seed" in halfway.run(status=1).splitlines()[-1]
    assert not (halfway / "results/pod/two/posterior.nc").exists()


def test_with_keep_going_a_bad_dataset_costs_only_its_own_results(workspace, undisturbed):
    def table():
        with (workspace / "results/site/study.csv").open() as stream:
            return {row["dataset"]: row for row in csv.DictReader(stream)}

    counts = (workspace / "data/dolphins.csv").read_text()
    workspace.write("sites/good.csv", counts)
    workspace.write("sites/bad.csv", counts + "1,13,-4\n")
    workspace.configure(datasets={"site": {"glob": "sites/*.csv"}}, analyses={"site": ["two"]})
    assert "sites/bad.csv" in workspace.run(status=2)

    last_line = workspace.run("--keep-going", status=1).splitlines()[-1]
    assert last_line.startswith("FAILED: site_bad") and "line 34" in last_line
    assert workspace.numbers("results/site_good/two") == undisturbed.numbers()
    assert "line 34" in table()["site_bad"]["note"] and not table()["site_bad"]["density"]
    assert "line 34" in (workspace / "results/index.html").read_text()

    with (workspace / "results/site_good/two/edges.csv").open() as stream:
        probabilities = [float(row["probability"]) for row in csv.DictReader(stream)]
    assert float(table()["site_good"]["density"]) == pytest.approx(sum(probabilities) / 78)

    (workspace / "sites/bad.csv").unlink()
    assert workspace.jobs(workspace.run()) == {"site/study", "index"}
    assert list(table()) == ["site_good"]
    assert "site_bad" not in (workspace / "results/index.html").read_text()
