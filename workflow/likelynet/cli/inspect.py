"""`likelynet inspect`."""

import json
from typing import Any

import click

from likelynet.cli.options import SectionedCommand, options_of, resolved


@click.command("inspect", cls=SectionedCommand, params=options_of("dataset"))
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for a program to read.")
def command(file: str, as_json: bool, **options: Any) -> None:
    """Show what is read from FILE, before any fit."""
    dataset = resolved("dataset", options)

    from likelynet import readers
    from likelynet.checks import inspection

    description = inspection.describe(readers.read(file, dataset))
    click.echo(json.dumps(description, indent=1) if as_json else inspection.as_text(description))
