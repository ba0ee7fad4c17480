"""`likelynet fit`."""

from pathlib import Path
from typing import Any

import click

from likelynet.cli.options import SectionedCommand, options_of, resolved

_SECTIONS = ("dataset", "model", "sampling", "outputs")


@click.command("fit", cls=SectionedCommand, params=options_of(*_SECTIONS))
@click.argument("file")
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the results.",
)
@click.option(
    "--cores",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many chains run at once. The numbers do not depend on it.  [default: all cores]",
)
def command(file: str, out: Path, cores: int | None, **options: Any) -> None:
    """Run one whole analysis of FILE, with no config."""
    dataset, model, sampling, outputs = (resolved(section, options) for section in _SECTIONS)

    from likelynet.report import terminal
    from likelynet.study.stages import analysis

    analysis.run(dataset | {"path": file}, model, sampling, outputs, out, cores)
    click.echo(terminal.as_text(out))
    click.echo(f"Open {out / 'report.html'}" if outputs["report"] else f"The results are in {out}")
