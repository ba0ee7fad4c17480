import json
import subprocess
import sys

import pytest
from click.testing import CliRunner
from likelynet.cli import fit, main
from likelynet.cli.options import resolved
from likelynet.core import settings


def likelynet(*arguments, cwd, flags=()):
    command = [sys.executable, *flags, "-m", "likelynet", *arguments]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=600)


def parsed(section, *arguments):
    with fit.command.make_context("fit", ["file", "--out", "out", *arguments]) as context:
        return resolved(section, context.params)


@pytest.mark.parametrize("section", ["dataset", "model", "sampling", "outputs"])
def test_with_no_options_the_settings_are_the_configs_defaults(section):
    assert parsed(section) == settings.resolve(section, {})


@pytest.mark.parametrize(
    ("section", "arguments", "expected"),
    [
        ("dataset", ["--drop-isolates", "--trials", "5"], {"drop_isolates": True, "trials": "5"}),
        (
            "dataset",
            ["--where", "id=007", "--where", "kind=a,b", "--where", "kind=c=d"],
            {"where": {"id": "007", "kind": ["a,b", "c=d"]}},
        ),
        ("dataset", ["--unknown", "0,9", "--unknown", '["a,b"]'], {"unknown": ["0", "9", "a,b"]}),
        ("model", ["--edge-types", "3", "--directed"], {"edge_types": 3, "directed": True}),
        ("model", ["--priors", "rho=beta(1, 9)"], {"priors": {"rho": "beta(1, 9)"}}),
        ("model", ["--bounds", "beta=,0.1"], {"bounds": {"beta": [None, 0.1]}}),
        ("model", ["--fixed", "a=0", "--fixed", "b=1,2.5"], {"fixed": {"a": 0, "b": [1, 2.5]}}),
        ("model", ["--stan-data", '{"T": 2, "r": [1]}'], {"stan_data": {"T": 2, "r": [1]}}),
        ("sampling", ["--seed", "0", "--adapt-delta", ".9"], {"seed": 0, "adapt_delta": 0.9}),
        ("outputs", ["--metrics", "none", "--no-report"], {"metrics": [], "report": False}),
    ],
)
def test_an_option_is_the_config_key(section, arguments, expected):
    assert parsed(section, *arguments) == settings.with_defaults(section, expected)


def test_the_help_gives_examples_as_they_are_typed():
    text = " ".join(CliRunner().invoke(main, ["fit", "--help"]).stdout.split())
    assert all(example in text for example in ("'rho=beta(1, 9)'", "beta=0,0.1", "year=2010"))


def test_inspect_prints_what_was_read(workspace):
    path = str(workspace / "data/dolphins.csv")
    found = json.loads(CliRunner().invoke(main, ["inspect", path, "--json"]).stdout)
    assert (found["nodes"], found["nonzero_pairs"], found["total"]) == (13, 32, 340)
    assert "13" in CliRunner().invoke(main, ["inspect", path]).stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["absent.csv"], "absent.csv"),
        (["data/dolphins.csv", "--format", "edglist"], "Did you mean 'edgelist'?"),
        (["data/dolphins.csv", "--data", "poison"], "poisson"),
        (["data/dolphins.csv", "--data", "binomial"], "trials"),
        (["data/dolphins.csv", "--chains", "many"], "`chains` must be a whole number"),
        (["data/dolphins.csv", "--effort", "hours"], "--exposure"),
        (["data/dolphins.csv", "--where", "2010"], "NAME=VALUE"),
        (["data/dolphins.csv", "--stan-data", "{T: 2}"], "not valid JSON"),
        (["data/dolphins.csv", "--custom-metrics", "absent.py:f"], "absent.py"),
    ],
)
def test_a_mistake_exits_2_and_writes_nothing(workspace, monkeypatch, arguments, words):
    monkeypatch.chdir(workspace.folder)
    result = CliRunner().invoke(main, ["fit", *arguments, "--out", "out"], catch_exceptions=False)
    assert result.exit_code == 2
    assert words in result.stderr
    assert not (workspace / "out").exists()


@pytest.mark.parametrize("given", ["edges.csv", "data/dolphins.csv"])
def test_fit_overwrites_no_file_of_the_users(workspace, monkeypatch, given):
    monkeypatch.chdir(workspace.folder)
    counts = (workspace / "data/dolphins.csv").read_text()
    workspace.write("edges.csv", counts)
    result = CliRunner().invoke(main, ["fit", given, "--out", "."], catch_exceptions=False)
    assert result.exit_code == 2 and "would overwrite" in result.stderr
    assert (workspace / "edges.csv").read_text() == counts


@pytest.mark.slow
@pytest.mark.xdist_group("workflow")
def test_fit_gives_the_workflows_numbers(workspace, undisturbed):
    options = "--chains 2 --warmup 150 --draws 100 --engine stanli --networks 20 --metrics none"
    arguments = ["fit", "data/dolphins.csv", *options.split(), "--no-report", "--out", "a b;c"]
    done = likelynet(*arguments, cwd=workspace.folder)
    assert done.returncode == 0, done.stderr
    assert "FITS POORLY" in done.stdout or "DID NOT CONVERGE" in done.stdout
    assert workspace.numbers("a b;c") == undisturbed.numbers()
    ours, theirs = (
        json.loads((folder / "summary.json").read_text())
        for folder in (workspace / "a b;c", undisturbed / "results/pod/two")
    )
    assert ours["provenance"] == theirs["provenance"]
    assert not list((workspace / "a b;c").glob(".*"))


def test_a_stage_starts_without_the_schemas_or_heavy_libraries(workspace):
    dataset = json.dumps(settings.resolve("dataset", {"path": "data/dolphins.csv"}))
    arguments = ["stage", "download", "--dataset", dataset, "--offline", "true"]
    done = likelynet(*arguments, cwd=workspace.folder, flags=["-X", "importtime"])
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0 and "click" in imported
    assert not imported & {"yaml", "jsonschema", "numpy", "pandas", "snakemake"}
