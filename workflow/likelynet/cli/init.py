"""`likelynet init`."""

import shlex
from pathlib import Path

import click


@click.command("init")
@click.argument("folder", type=click.Path(path_type=Path))
@click.option("--paper", is_flag=True, help="Write the study that reproduces the paper.")
def command(folder: Path, paper: bool) -> None:
    """Start a new study in FOLDER. No file is overwritten."""
    from likelynet.study import scaffold

    for path in scaffold.create(folder, paper):
        click.echo(f"Wrote {path}")
    click.echo(f"\nTo run it:\n  cd {shlex.quote(str(folder))}\n  snakemake --cores 8")
