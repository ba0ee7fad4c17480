"""The folder of an analysis: which files are ours, and replacing them when new ones are whole."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.lock import Busy, locked
from likelynet.core.storage import StrPath, read_json

DRAWS, MEASUREMENTS, SUMMARY = "posterior.nc", "measurements.npz", "summary.json"
#: In a study: what the draws were made from, and a link to the measurements of that time.
FITTED_FROM, FITTED_TO = ".fitted.json", ".measurements.npz"
#: The folder that holds an analysis of each period.
PERIODS = "periods"
FIGURES = (
    *("network", "matrices", "discrepancy", "distributions", "residuals", "chains", "effects"),
    *("centrality", "leaders", "regressions", "changes"),
)
_PREPARED = (MEASUREMENTS, "dataset.json")
_FITTED = (DRAWS, FITTED_FROM, FITTED_TO)
#: Any of these shows that the tables beside it are ours. The summary goes first and comes last.
_RECORDS = (SUMMARY, "diagnostics.json", "ties.json", "checks.json")
_TABLES = (
    *("parameters.csv", "model.stan", "edges.csv", "nodes.csv", "networks.npz", "discrepancy.csv"),
    *("metrics.csv", "node_metrics.csv", "network.graphml", "report.html", "choice.csv"),
    *("communities.csv", "answers.json", "regressions.csv", "regressions.json"),
    *("changes.csv", "changed_pairs.csv", "changes.json"),
    *(f"figures/{name}.{suffix}" for name in FIGURES for suffix in ("png", "svg")),
    "figures/.snakemake_timestamp",
    *(f"recovery/{name}.csv" for name in ("coverage", "scores", "calibration")),
    *("recovery/recovery.html", "recovery/calibration.png", "recovery/calibration.pdf"),
)
_LOCK = ".writing"
#: The folder of the new results is renamed at each step, so that the next writer can carry on.
_PARTIAL, _COMPLETE, _MOVING = ".partial-results", ".complete-results", ".moving-results"


def as_shown(folder: StrPath) -> Path:
    """The folder as the user knows it, even while its new results are written aside."""
    return Path(folder).parent if Path(folder).name == _PARTIAL else Path(folder)


class ResultFolder:
    def __init__(self, path: StrPath) -> None:
        self.path = Path(path)

    def ours(self) -> list[str]:
        """The files here that likelynet wrote."""
        records = [name for name in _RECORDS if self._is_record(name)]
        names = [SUMMARY] * (SUMMARY in records) + list(_TABLES) * bool(records)
        if records or (self.path / MEASUREMENTS).exists() or (self.path / FITTED_FROM).exists():
            names += [*_FITTED, *_PREPARED]
        elif self.path.absolute().with_name(MEASUREMENTS).exists():
            names += _FITTED
        return [name for name in dict.fromkeys(names + records) if (self.path / name).is_file()]

    def _is_record(self, name: str) -> bool:
        with suppress(UserError, AttributeError):
            return bool(read_json(self.path / name))
        return False

    def refuse_to_overwrite(self, inputs: Iterable[str]) -> None:
        """Refuse a whole analysis here if it would replace an input, or a file that is not ours."""
        given, ours = {Path(path).resolve() for path in inputs}, self.ours()
        for name in (*_PREPARED, DRAWS, *_RECORDS, *_TABLES):
            result = self.path / name
            if result.resolve() in given:
                cause = f"the input {result}"
            elif os.path.lexists(result) and name not in ours:
                cause = f"{result}, which is not from an earlier `likelynet fit`"
            elif result.parent.is_file():
                cause = f"the file {result.parent}"
            else:
                continue
            raise UserError(f"The results would overwrite {cause}. Choose another --out.")

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Be the folder's only writer. A folder that is made for nothing is removed again."""
        made = [folder for folder in (self.path, *self.path.parents) if not folder.exists()]
        try:
            with ExitStack() as stack:
                try:
                    self.path.mkdir(parents=True, exist_ok=True)
                    stack.enter_context(locked(self.path / _LOCK))
                except Busy:
                    raise UserError(
                        f"Another likelynet is writing to {self.path}. Wait for it, or choose "
                        "another folder."
                    ) from None
                except OSError as error:
                    raise UserError(f"Could not write to {self.path}: {error.strerror}.") from error
                self._carry_on()
                yield
        finally:
            for folder in made:
                with suppress(OSError):
                    folder.rmdir()

    @contextmanager
    def replacing(self) -> Iterator[Path]:
        """Within `writing`: a scratch folder, whose files replace all of ours if the block ends.

        If it fails, the old results stay. Where there were none, finished draws are kept.
        """
        scratch = self.path / _PARTIAL
        scratch.mkdir()
        try:
            yield scratch
            scratch.rename(self.path / _COMPLETE)
        finally:
            if (scratch / DRAWS).exists() and not (self.path / DRAWS).exists():
                scratch.rename(self.path / _COMPLETE)
            self._carry_on()

    def _clear(self, kept: tuple[str, ...] = ()) -> None:
        for period in (self.path / PERIODS).glob("*/"):
            if (period / DRAWS).exists() and not period.is_symlink():
                ResultFolder(period).remove()
        for name in self.ours():
            if name not in kept:
                (self.path / name).unlink()
        for subfolder in "figures", "recovery", PERIODS:
            with suppress(OSError):  # it holds a file of the user's
                (self.path / subfolder).rmdir()

    def remove(self) -> None:
        """Our files, and then the folder if it is empty."""
        self._clear()
        with suppress(OSError):
            self.path.rmdir()

    def _carry_on(self) -> None:
        """Finish a replacement. The old files all go first, so that two fits never mix."""
        complete, moving = self.path / _COMPLETE, self.path / _MOVING
        shutil.rmtree(self.path / _PARTIAL, ignore_errors=True)
        if complete.is_dir():
            same_data = not any((complete / name).exists() for name in (MEASUREMENTS, FITTED_TO))
            self._clear(_PREPARED if same_data else ())
            complete.rename(moving)
        if moving.is_dir():
            files = [path for path in moving.rglob("*") if path.is_file()]
            for file in sorted(files, key=lambda path: path.name == SUMMARY):
                final = self.path / file.relative_to(moving)
                final.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(file, final)
            shutil.rmtree(moving)
