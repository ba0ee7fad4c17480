"""What `analyse` and `fit` share."""

from collections.abc import Callable
from pathlib import Path

import click

from likelynet.core.settings import Settings


def takes_file_and_folder(function: Callable[..., None]) -> Callable[..., None]:
    out = click.option(
        "--out",
        required=True,
        type=click.Path(file_okay=False, path_type=Path),
        help="The folder for the results.",
    )
    cores = click.option(
        "--cores",
        type=click.IntRange(min=1),
        metavar="N",
        help="How many chains run at once. The numbers do not depend on it.  [default: all cores]",
    )
    return click.argument("file")(out(cores(function)))


def say_result(out: Path, outputs: Settings) -> None:
    from likelynet.report import terminal

    click.echo(terminal.as_text(out))
    click.echo(f"Open {out / 'report.html'}" if outputs["report"] else f"The results are in {out}")
