"""A fit in a folder: posterior.nc, and the measurements that it was fitted to."""

from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from likelynet.core.errors import UserError
from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.models.building import from_recipe
from likelynet.models.model import Model


class Fit(NamedTuple):
    """The part of a `Posterior` that is stored."""

    model: Model
    variables: dict[str, NDArray]
    statistics: dict[str, NDArray]
    sampling: dict[str, Any]
    chains: list[dict[str, Any]]
    latent: list[dict[str, NDArray]]


def write_fit(fit: Fit, folder: StrPath) -> None:
    from likelynet.posterior.netcdf import write  # a chain's environment has no HDF5

    model, folder = fit.model, Path(folder)
    header = {
        "data": model.measurements.digest,
        "recipe": model.recipe,
        "refinement": model.refinement,
        "sampling": fit.sampling,
        "chains": fit.chains,
    }
    path = folder / "posterior.nc"
    write(path, fit.variables, fit.statistics, fit.latent, model.parameters, header)
    if _find_measurements(folder, header["data"]) is None:
        model.measurements.save(folder / "measurements.npz")


def read_fit(folder: StrPath) -> Fit:
    from likelynet.posterior.netcdf import read

    variables, statistics, latent, header = read(Path(folder) / "posterior.nc")
    measurements = _find_measurements(Path(folder), header["data"])
    if measurements is None:
        raise UserError(
            f"The posterior in {folder} needs the measurements.npz that it was fitted to, in "
            "that folder or its parent."
        )
    model = from_recipe(measurements, header["recipe"], header["refinement"])
    return Fit(model, variables, statistics, header["sampling"], header["chains"], latent)


def _find_measurements(folder: Path, digest: Any) -> Measurements | None:
    for path in folder / "measurements.npz", folder.absolute().parent / "measurements.npz":
        if path.exists() and (found := Measurements.load(path)).digest == digest:
            return found
    return None
