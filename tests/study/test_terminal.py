"""The calm account that `./run` asks for, in a terminal and without one."""

import os
import pty
import re
import subprocess
from contextlib import suppress

import pytest
from likelynet.study.terminal.forecast import Forecast, Kind, Underway, in_words
from likelynet.study.terminal.jobs import Job

CALM = "--logger=likelynet"
WIPE = "\x1b[F\x1b[2K"

OWN_RULES = """
rule noisy:
    output: "noisy.txt"
    shell: "echo chatter; echo more chatter >&2; sleep 1.2; touch {output}"

rule broken:
    output: "broken.txt"
    shell: "echo the fridge is empty >&2; exit 3"
"""


def in_terminal(study, *arguments):
    """All that was ever shown, and the lines that are left at the end."""
    ours, theirs = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    environment = study.environment | {"TERM": "xterm"}
    with subprocess.Popen(study.command(*arguments), cwd=study.folder, env=environment, **streams):
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    left = []
    for line in shown.decode().splitlines():
        del left[len(left) - line.count(WIPE) :]
        left.append(line.replace(WIPE, ""))
    return shown.decode(), left


def with_own_rules(undisturbed, folder):
    study = undisturbed.copy(folder)
    study.write("mine.smk", OWN_RULES)
    study.configure(custom_rules=["mine.smk"])
    return study


@pytest.mark.slow
@pytest.mark.xdist_group("workflow")
def test_a_terminal_shows_progress_and_keeps_only_the_verdicts(undisturbed, tmp_path):
    study = with_own_rules(undisturbed, tmp_path)
    (study / "results/index.html").unlink()
    shown, left = in_terminal(study, CALM, "all", "noisy.txt")
    assert re.search(r"\] \d of 3 jobs done, about \d+ s left\s+(index\s+)?noisy", shown)
    assert "chatter" not in shown
    log, *ending = left
    assert ending == undisturbed.output[undisturbed.output.index("Open results") :].splitlines()
    assert "localrule noisy:" in (study / log.removeprefix("Snakemake's log is ")).read_text()
    (chatter,) = study.folder.glob(".snakemake/log/*.jobs.log")
    assert chatter.read_text() == "chatter\nmore chatter\n"


@pytest.mark.slow
@pytest.mark.xdist_group("workflow")
def test_a_failure_is_explained_once_in_plain_lines(undisturbed, tmp_path):
    study = with_own_rules(undisturbed, tmp_path)
    study.write("metric.py", "def size(graph):\n    raise ValueError('no ruler')\n")
    outputs = {"report": False, "metrics": [], "networks": 20, "custom_metrics": ["metric.py:size"]}
    study.configure(custom_rules=["mine.smk"], outputs=outputs)
    output = study.run(CALM, "all", "broken.txt", "--keep-going", status=1)
    assert "\x1b" not in output and len(output.splitlines()) < 24
    assert [output.count(cause) for cause in ("no ruler", "the fridge is empty")] == [1, 1]
    assert re.search(r"FAILED: pod/two: metrics\n.*no ruler.*\n.*logs/pod/two/metrics.log", output)
    assert "ended with the status 3" in output


@pytest.mark.slow
def test_a_dry_run_and_a_mistake_speak_as_without_it(workspace):
    assert "pod/two/chain1" in workspace.plan(CALM)
    workspace.configure(sampling={"chain": 2})
    assert workspace.run(CALM, status=2).count("Did you mean 'chains'?") == 1


def test_the_time_left_follows_the_pace_of_finished_jobs():
    small, large = ({"dataset": name, "model": "m"} for name in ("small", "large"))
    forecast = Forecast([("chain", small, 100)] * 2 + [("chain", large, 1000)] * 4)
    assert forecast.seconds_left([], slots=2) == 2100
    for _ in range(2):
        forecast.finish(Kind("chain", "small", "m"), 300)
    assert forecast.seconds_left([], slots=2) == pytest.approx(6000, rel=0.01)
    # A job's own word counts for more than any guess: each takes 400 s, and one has 300 to go.
    underway = [Underway(Kind("chain", "large", "m"), 100, share=0.25)]
    assert forecast.seconds_left(underway, slots=2) == (300 + 3 * 400) / 2
    assert [in_words(each) for each in (1, 42, 750, 9000)] == ["5 s", "40 s", "12 min", "2.5 h"]


def test_a_jobs_log_gives_its_progress_and_its_warnings(tmp_path):
    log = tmp_path / "chain1.log"
    log.write_text("chain 1: a truncated sum was short\nchain 1: iteration 50 of 200 (warm-up)\n")
    job = Job("chain", {"dataset": "pod", "model": "two", "chain": "1"}, [str(log)], began=0)
    line, underway = job.state()
    assert (line, underway.share) == ("pod/two: chain 1, iteration 50 of 200 (warm-up)", 0.25)
    assert job.warnings() == ["chain 1: a truncated sum was short"]
    job.began = log.stat().st_mtime + 60  # the log is left from an earlier run
    assert job.state()[0] == "pod/two: chain 1"
