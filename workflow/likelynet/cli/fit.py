"""`likelynet fit`."""

from pathlib import Path
from typing import Any

import click

from likelynet.cli.options import SectionedCommand, options_of, resolved
from likelynet.cli.whole_analysis import say_result, takes_file_and_folder

_SECTIONS = ("dataset", "model", "sampling", "outputs")


@click.command("fit", cls=SectionedCommand, params=options_of(*_SECTIONS))
@takes_file_and_folder
def command(file: str, out: Path, cores: int | None, **options: Any) -> None:
    """Fit a model that you name to FILE, and write its report."""
    dataset, model, sampling, outputs = (resolved(section, options) for section in _SECTIONS)

    from likelynet.study.stages import analysis

    analysis.run(dataset | {"path": file}, model, sampling, outputs, out, cores)
    say_result(out, outputs)
