"""`likelynet stage`: what the rules call. Settings come resolved, as JSON, and imports are late."""

import json
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click


class _Json(click.ParamType):
    name = "json"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return json.loads(value)
        except ValueError as error:
            self.fail(f"it is not valid JSON: {error}", param, ctx)


def _json(name: str) -> Any:
    return click.option(name, type=_Json(), required=True)


def _path(name: str) -> Any:
    return click.option(name, type=click.Path(path_type=Path), required=True)


def _stage(name: str) -> Any:
    return import_module(f"likelynet.study.stages.{name}")


_NUMBER = click.option("--number", type=click.IntRange(min=1), required=True)
_CODE = click.option("--code", default="")
_FILES = click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))


@click.group("stage")
def command() -> None:
    """Run one stage, as the workflow's rules do."""


@command.command()
def vet() -> None:
    """Try models on their data. Reads [[dataset, models], ...] and prints a line for each."""
    for dataset, models in json.load(sys.stdin):
        click.echo(json.dumps(_stage("vet").run(dataset, models)))


@command.command()
@_json("--dataset")
@click.option("--offline", type=bool, required=True)
def download(dataset: Any, offline: bool) -> None:
    """Find or fetch the files that have a url."""
    _stage("download").run(dataset, offline)


@command.command()
@_json("--dataset")
@_path("--folder")
@_CODE
def prepare(dataset: Any, folder: Path, code: str) -> None:
    """Read or simulate the measurements."""
    _stage("prepare").run(dataset, folder, code)


@command.command("compile")
@_path("--measurements")
@_json("--model")
@_path("--out")
def compile_program(measurements: Path, model: Any, out: Path) -> None:
    """Compile a model's Stan program with CmdStan."""
    _stage("compiling").run(measurements, model, out)


@command.command()
@_path("--measurements")
@_json("--model")
@_json("--sampling")
@_NUMBER
@_path("--out")
@_CODE
@click.argument("compiled", required=False, type=click.Path(path_type=Path))
def chain(
    measurements: Path,
    model: Any,
    sampling: Any,
    number: int,
    out: Path,
    code: str,
    compiled: Path | None,
) -> None:
    """Sample one chain. COMPILED is what `compile` wrote."""
    _stage("chain").run(measurements, model, sampling, number, out, code, compiled)


@command.command()
@_path("--measurements")
@_json("--model")
@_json("--sampling")
@_path("--folder")
@_FILES
def merge(measurements: Path, model: Any, sampling: Any, folder: Path, files: list[Path]) -> None:
    """Join the chains in FILES."""
    _stage("merge").in_study(measurements, model, sampling, list(files), folder)


@command.command()
@_path("--measurements")
@click.option("--candidate", required=True)
@_NUMBER
@_json("--sampling")
@_path("--out")
@_CODE
def trial(
    measurements: Path, candidate: str, number: int, sampling: Any, out: Path, code: str
) -> None:
    """Score one candidate on one fold."""
    _stage("choose").try_in_study(measurements, candidate, number, sampling, out, code)


@command.command()
@_path("--measurements")
@_json("--sampling")
@_path("--folder")
@_CODE
@click.option("--cores", type=click.IntRange(min=1), required=True)
@_FILES
def choose(
    measurements: Path, sampling: Any, folder: Path, code: str, cores: int, files: list[Path]
) -> None:
    """Fit the model that the trials in FILES favour."""
    _stage("choose").in_study(measurements, sampling, files, folder, code, cores)


@command.command("choice-table")
@_path("--folder")
def choice_table(folder: Path) -> None:
    """Write choice.csv."""
    _stage("choice_table").run(folder)


def _add_analysis_stage(name: str, purpose: str) -> None:
    @command.command(name, help=purpose)
    @_path("--folder")
    @_json("--outputs")
    def run(folder: Path, outputs: Any) -> None:
        _stage(name).run(folder, outputs)


_add_analysis_stage("diagnose", "Summarise the parameters, and judge convergence.")
_add_analysis_stage("networks", "Compute edge probabilities and sample networks.")
_add_analysis_stage("check", "Run the predictive checks.")
_add_analysis_stage("metrics", "Compute network metrics and export the network.")
_add_analysis_stage("regress", "Run the regressions.")
_add_analysis_stage("summary", "Gather the verdict and the provenance.")
_add_analysis_stage("report", "Draw the figures and write the page.")
_add_analysis_stage("recovery", "Fit data simulated from the fit, and score the result.")


@command.command()
@_path("--folder")
@_json("--outputs")
def periods(folder: Path, outputs: Any) -> None:
    """Analyse each period, and compare each with the next."""
    _stage("analysis").of_periods(folder, outputs)


@command.command()
@_path("--out")
@_json("--outputs")
@_FILES
def compare(out: Path, outputs: Any, files: list[Path]) -> None:
    """Compare the models whose posteriors are FILES."""
    _stage("compare").run({path.parent.name: path.parent for path in files}, out, outputs)


@command.command()
@_path("--folder")
@_json("--analyses")
@_json("--not-run")
def study(folder: Path, analyses: Any, not_run: Any) -> None:
    """Make the table and the figure across many datasets."""
    _stage("study").run(folder, analyses, not_run)


@command.command()
@_NUMBER
@_path("--results")
def paper_figure(number: int, results: Path) -> None:
    """Run the notebook of one of the paper's figures."""
    _stage("paper").figure(number, results)


@command.command()
@_path("--results")
@_json("--analyses")
@_json("--not-run")
def paper_comparison(results: Path, analyses: Any, not_run: Any) -> None:
    """Set the paper's numbers beside the computed ones."""
    _stage("paper").comparison(results, [tuple(analysis) for analysis in analyses], not_run)


@command.command()
@_path("--results")
@_json("--analyses")
@_json("--across")
@_json("--not-run")
def index(results: Path, analyses: Any, across: Any, not_run: Any) -> None:
    """Write the page to open first."""
    _stage("index").run(results, analyses, across, not_run)
