"""Stage: join the chains in posterior.nc."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.folder import DRAWS, FITTED_FROM, FITTED_TO, ResultFolder
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath, read_arrays, write_json
from likelynet.data.measurements import Measurements
from likelynet.inference import Chain, merge
from likelynet.models.building import from_settings
from likelynet.posterior import Posterior
from likelynet.posterior.stored import write_draws, write_fit
from likelynet.study.stages import diagnose


def _joined(
    measurements_path: StrPath, settings: Settings, sampling: Settings, chains: Sequence[StrPath]
) -> Posterior:
    model = from_settings(Measurements.load(measurements_path), settings)
    posterior = merge(model, [Chain.load(path) for path in chains])
    for key, value in sampling.items():
        if key != "chains" and posterior.sampling[key] != value:
            raise UserError(f"The chains were run with another `{key}`. Delete them and run again.")
    return posterior


def run(
    measurements_path: StrPath,
    settings: Settings,
    sampling: Settings,
    chain_paths: Sequence[StrPath],
    folder: StrPath,
) -> None:
    """Outside the workflow, where diagnosing at once saves loading the draws."""
    posterior = _joined(measurements_path, settings, sampling, chain_paths)
    write_fit(posterior.stored, folder)
    diagnose.write(posterior, Path(folder))


def in_study(
    measurements_path: Path,
    settings: Settings,
    sampling: Settings,
    chain_paths: Sequence[Path],
    folder: Path,
) -> None:
    """The draws are the rule's only output, so that no lost table costs a new fit."""
    try:
        posterior = _joined(measurements_path, settings, sampling, chain_paths)
    except UserError:
        _remove_damaged(chain_paths)
        raise
    model, codes = posterior.model, {chain.get("code", "") for chain in posterior.chains}
    basis = {"data": model.measurements.digest, "model": model.digest}
    basis |= {"code": codes.pop() if len(codes) == 1 else ""}
    store(posterior, basis | {"sampling": posterior.sampling}, measurements_path, folder)


def store(posterior: Posterior, basis: Settings, measurements_path: Path, folder: Path) -> None:
    """`basis` is what the draws were made from, by which a later run judges them fresh."""
    results = ResultFolder(folder)
    with results.writing(), results.replacing() as new:
        write_json(new / FITTED_FROM, basis)
        # These draws stay readable when the dataset is prepared anew, until new ones are whole.
        if (fitted_to := posterior.model.measurements).digest == basis["data"]:
            with suppress(OSError):
                os.link(measurements_path, new / FITTED_TO)
        if not (new / FITTED_TO).exists():
            fitted_to.save(new / FITTED_TO)
        write_draws(posterior.stored, new / DRAWS)
    (folder.parent / "model_comparison.csv").unlink(missing_ok=True)


def _remove_damaged(chains: Sequence[Path]) -> None:
    """So that the next run samples only those again."""
    damaged = [path for path in chains if not _readable(path)]
    for path in damaged:
        path.unlink(missing_ok=True)
    if damaged:
        raise UserError(
            f"Damaged or cut short, and so removed: {', '.join(map(str, damaged))}. "
            "Run again: the other chains are kept."
        )


def _readable(path: Path) -> bool:
    try:
        read_arrays(path)
    except UserError:
        return False
    return True
