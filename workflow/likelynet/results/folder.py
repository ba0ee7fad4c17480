"""The files of an analysis, and clearing those that a new fit makes out of date."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.storage import read_arrays

PREPARED = ("measurements.npz", "dataset.json")
FITTED = ("posterior.nc", "parameters.csv", "model.stan", "diagnostics.json")
DERIVED = (
    *("edges.csv", "nodes.csv", "networks.npz", "ties.json", "discrepancy.csv", "checks.json"),
    *("metrics.csv", "node_metrics.csv", "network.graphml", "summary.json"),
    *("report.html", "figures", "recovery"),
)


def remove(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        if (folder / name).is_dir():
            shutil.rmtree(folder / name)
        else:
            (folder / name).unlink(missing_ok=True)


@contextmanager
def replacing_fit(folder: Path, chains: Iterable[Path]) -> Iterator[None]:
    """Around the workflow's merge. No page may show an older fit's optional results as this one's.

    If the merge fails, damaged chain files go, so that the next run samples only those again.
    """
    remove(folder, ("report.html", "figures", "recovery"))
    remove(folder.parent, ("model_comparison.csv",))
    try:
        yield
    except UserError as error:
        damaged = [path for path in chains if path.exists() and not _readable(path)]
        if not damaged:
            raise
        for path in damaged:
            path.unlink()
        raise UserError(
            f"Damaged or cut short, and so removed: {', '.join(map(str, damaged))}. "
            "Run again: the other chains are kept."
        ) from error


def _readable(path: Path) -> bool:
    try:
        read_arrays(path)
    except UserError:
        return False
    return True
