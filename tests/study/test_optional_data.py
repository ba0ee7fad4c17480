"""Datasets with a url, as the workflow treats them."""

import pytest

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]


def with_remote(workspace, entry, **changes):
    workspace.configure(
        datasets={"pod": {"path": "data/dolphins.csv"}, "far": entry},
        analyses={"pod": ["two"], "far": ["two"]},
        **changes,
    )


def test_an_optional_dataset_is_left_out_and_tried_again(undisturbed, website, tmp_path):
    study = undisturbed.copy(tmp_path / "study")
    with_remote(study, website.entry | {"optional": True})
    assert study.plan() == {"index"}
    study.run("--config", "offline=true")
    assert website.requests == 0

    output = study.run()
    assert website.requests > 0 and "Nothing to be done" in output
    ending = output.rpartition("NOT RUN: far (two).")[2]
    for text in (ending, (study / "results/index.html").read_text()):
        assert "counts.csv" in text and "LIKELYNET_DATA" in text

    website.publish()
    output = study.run()
    assert "NOT RUN" not in output and not any("pod" in job for job in study.jobs(output))
    assert study.numbers("results/far/two") == study.numbers()
    assert "LIKELYNET_DATA" not in (study / "results/index.html").read_text()

    (study / "data/raw/counts.csv").write_text("source,target,count\n1,2,3\n")
    assert "checksum" in study.run(status=2)


def test_a_required_dataset_is_downloaded_by_a_job_and_never_deleted(workspace, website):
    with_remote(workspace, website.entry)
    target = "results/far/measurements.npz"
    assert "counts.csv" in workspace.run(target, "--config", "offline=true", status=2)
    website.publish()
    assert workspace.jobs(workspace.run(target)) == {"far/download", "far/prepare"}

    before, requests = (workspace / "data/raw/counts.csv").stat(), website.requests
    workspace.run(target, "--forceall")
    after = (workspace / "data/raw/counts.csv").stat()
    assert (after.st_mtime_ns, website.requests) == (before.st_mtime_ns, requests)

    (workspace / "data/raw").rename(workspace / "shared")
    workspace.environment["LIKELYNET_DATA"] = str(workspace / "shared")
    assert workspace.plan(target) == set()


def test_a_wrong_download_is_an_error_even_if_optional(workspace, website):
    website.publish()
    with_remote(workspace, website.entry | {"optional": True, "sha256": "a" * 64})
    assert "checksum" in workspace.run(status=2)
    assert not (workspace / "results").exists()
