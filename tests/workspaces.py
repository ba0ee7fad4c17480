"""A pytest plugin of users' folders in which to run the workflow."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[1]
TINY = {
    "datasets": {"pod": {"path": "data/dolphins.csv"}},
    "models": {"two": {}},
    "analyses": {"pod": ["two"]},
    "sampling": {"chains": 2, "warmup": 150, "draws": 100, "engine": "stanli"},
    "outputs": {"report": False, "metrics": [], "comparison": False, "networks": 20},
}
STAGES = ("chain1", "chain2", "merge", "diagnose", "networks", "check", "metrics", "summary")


def of(analysis, stages=STAGES):
    return {f"{analysis}/{stage}" for stage in stages}


class Workspace:
    """A user's folder, with the dolphin counts and a config of tiny fits."""

    def __init__(self, folder):
        self.folder = folder
        self.snakefile = ROOT / "workflow" / "Snakefile"
        self.environment = {k: v for k, v in os.environ.items() if k != "LIKELYNET_DATA"}
        self.environment |= {"no_proxy": "127.0.0.1", "NO_PROXY": "127.0.0.1"}

    def __truediv__(self, name):
        return self.folder / name

    def write(self, name, text):
        (self / name).parent.mkdir(parents=True, exist_ok=True)
        (self / name).write_text(text, encoding="utf-8")

    def configure(self, name="config/config.yaml", **changes):
        self.write(name, yaml.safe_dump(TINY | changes, sort_keys=False))

    def copy(self, folder):
        shutil.copytree(self.folder, folder, dirs_exist_ok=True)
        return Workspace(folder)

    def command(self, *arguments, cores=2):
        options = ["--snakefile", self.snakefile, "--cores", str(cores), "--scheduler", "greedy"]
        return [sys.executable, "-m", "snakemake", *options, *arguments]

    def run(self, *arguments, status=0, cores=2):
        """All that Snakemake printed."""
        done = subprocess.run(
            self.command(*arguments, cores=cores),
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=600,
        )
        assert done.returncode == status, done.stdout[-5000:]
        return done.stdout

    def plan(self, *arguments):
        return self.jobs(self.run("--dry-run", *arguments))

    @staticmethod
    def jobs(output):
        """The jobs that Snakemake announced, by their logs: 'pod/two/chain1'."""
        return set(re.findall(r"^    log: .*results/logs/(.+)\.log$", output, re.MULTILINE))

    def numbers(self, analysis="results/pod/two"):
        names = ("parameters.csv", "edges.csv", "nodes.csv", "discrepancy.csv")
        return {name: (self / analysis / name).read_text() for name in names}


def _new(folder):
    workspace = Workspace(folder)
    workspace.write("data/dolphins.csv", (ROOT / "data" / "dolphins.csv").read_text())
    workspace.configure()
    return workspace


@pytest.fixture
def workspace(tmp_path):
    return _new(tmp_path / "study")


@pytest.fixture(scope="session")
def undisturbed(tmp_path_factory):
    """The tiny study, run once on one core. Tests read it, or work on a copy."""
    workspace = _new(tmp_path_factory.mktemp("undisturbed"))
    workspace.output = workspace.run(cores=1)
    return workspace


@pytest.fixture(scope="session")
def checkout():
    return ROOT


@pytest.fixture
def website(tmp_path):
    """A loopback server. `publish()` puts the dolphin counts at `entry["url"]`."""
    folder = tmp_path / "website"
    folder.mkdir()
    counts = (ROOT / "data" / "dolphins.csv").read_bytes()

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            server.requests += 1

    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder))
    server.requests = 0
    server.entry = {
        "url": f"http://127.0.0.1:{server.server_port}/counts.csv",
        "sha256": hashlib.sha256(counts).hexdigest(),
    }
    server.publish = lambda: (folder / "counts.csv").write_bytes(counts)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()
