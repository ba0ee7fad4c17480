"""A fit in a folder: posterior.nc, and the measurements that it was fitted to."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from likelynet.core.errors import UserError
from likelynet.core.folder import DRAWS, FITTED_FROM, FITTED_TO, MEASUREMENTS, ResultFolder
from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.models.building import from_recipe
from likelynet.models.model import Model
from likelynet.models.recipe import digest_of


class Fit(NamedTuple):
    """The part of a `Posterior` that is stored."""

    model: Model
    variables: dict[str, NDArray]
    statistics: dict[str, NDArray]
    sampling: dict[str, Any]
    chains: list[dict[str, Any]]
    latent: list[dict[str, NDArray]]
    choice: dict[str, Any] | None = None


def write_draws(fit: Fit, path: Path) -> None:
    from likelynet.posterior.netcdf import write  # a chain's environment has no HDF5

    write(path, fit.variables, fit.statistics, fit.latent, fit.model.parameters, _header(fit))


def _header(fit: Fit) -> dict[str, Any]:
    return {
        "data": fit.model.measurements.digest,
        "recipe": fit.model.recipe,
        "refinement": fit.model.refinement,
        "sampling": fit.sampling,
        "chains": fit.chains,
        "choice": fit.choice,
    }


def write_fit(fit: Fit, folder: StrPath) -> None:
    results, folder, data = ResultFolder(folder), Path(folder), fit.model.measurements
    with results.writing():
        here, above = _places(folder)[:2]
        at_hand = _holds(here if here.exists() else above, data.digest) is not None
        if at_hand and _is_stored(fit, folder / DRAWS):
            return
        if here.exists() and not at_hand and any(folder.glob(f"*/{FITTED_FROM}")):
            raise UserError(f"{folder} holds a dataset of a study. Save to another folder.")
        with results.replacing() as new:
            if not at_hand:
                data.save(new / MEASUREMENTS)
            write_draws(fit, new / DRAWS)


def _is_stored(fit: Fit, path: Path) -> bool:
    """Whether the file has these very draws, so that the tables beside it still hold."""
    from likelynet.posterior.netcdf import read

    try:
        variables, _, _, header = read(path)
    except UserError:
        return False
    return (
        (header["data"], header["sampling"]) == (fit.model.measurements.digest, fit.sampling)
        and digest_of(header["recipe"]) == fit.model.digest
        and header.get("choice") == fit.choice
        and variables.keys() == fit.variables.keys()
        and all(np.array_equal(variables[name], fit.variables[name]) for name in variables)
    )


def read_fit(folder: StrPath) -> Fit:
    from likelynet.posterior.netcdf import read

    variables, statistics, latent, header = read(Path(folder) / DRAWS)
    found = (_holds(path, header["data"]) for path in _places(Path(folder)))
    measurements = next(filter(None, found), None)
    if measurements is None:
        raise UserError(
            f"The posterior in {folder} needs the measurements.npz that it was fitted to, in "
            "that folder or its parent."
        )
    model = from_recipe(measurements, header["recipe"], header["refinement"])
    sampled = variables, statistics, header["sampling"], header["chains"], latent
    return Fit(model, *sampled, header.get("choice"))


def _places(folder: Path) -> list[Path]:
    return [folder / MEASUREMENTS, folder.absolute().parent / MEASUREMENTS, folder / FITTED_TO]


def _holds(path: Path, digest: str) -> Measurements | None:
    return found if path.exists() and (found := Measurements.load(path)).digest == digest else None
