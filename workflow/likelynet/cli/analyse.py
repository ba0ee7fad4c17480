"""`likelynet analyse`."""

from pathlib import Path
from typing import Any

import click

from likelynet.checks.choice.plan import automatic
from likelynet.cli.options import SectionedCommand, options_of, resolved
from likelynet.cli.whole_analysis import say_result, takes_file_and_folder

_SECTIONS = ("dataset", "sampling", "outputs")


@click.command("analyse", cls=SectionedCommand, params=options_of(*_SECTIONS))
@takes_file_and_folder
def command(file: str, out: Path, cores: int | None, **options: Any) -> None:
    """Test FILE for a network, choose a model, fit it and write a report."""
    dataset, sampling, outputs = (resolved(section, options) for section in _SECTIONS)

    from likelynet.study.stages import analysis

    analysis.run(dataset | {"path": file}, automatic(), sampling, outputs, out, cores)
    say_result(out, outputs)
