"""`likelynet regress`."""

from pathlib import Path

import click


@click.command("regress")
@click.argument(
    "folder", metavar="DIR", type=click.Path(file_okay=False, exists=True, path_type=Path)
)
@click.argument("formulas", metavar="'FORMULA'...", nargs=-1, required=True)
def command(folder: Path, formulas: tuple[str, ...]) -> None:
    """Regress the pairs or nodes of the finished analysis in DIR.

    \b
    Who prefers whom:        'strength ~ same(sex) + difference(age) + pair(kinship)'
    The same for yes or no:  'tie ~ same(sex)'
    What makes one central:  'degree ~ sex + age'
    What position predicts:  'survived ~ eigenvector'

    The results are added to regressions.csv and to the report.
    """
    from likelynet.core.folder import ResultFolder
    from likelynet.readers.request import printable
    from likelynet.study.stages import regress

    with ResultFolder(folder).writing():
        for found in regress.add(folder, formulas):
            click.echo("\n  ".join(map(printable, [found.formula, *found.sentences])))
        shown = folder / "report.html"
        if shown.exists():
            from likelynet.study.stages import report

            report.run(folder, {})
    click.echo(f"Open {shown}" if shown.exists() else f"The table is {folder / 'regressions.csv'}")
