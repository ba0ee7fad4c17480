"""posterior.nc, in the layout that ArviZ opens."""

import io
import json
from collections.abc import Mapping, Sequence
from typing import Any

import h5netcdf
import h5py
import numpy as np
from numpy.typing import NDArray

from likelynet.core.storage import (
    FORMAT_VERSION,
    StrPath,
    atomic,
    require_known_version,
    unreadable,
)
from likelynet.core.version import __version__
from likelynet.models.parameters.parameter import Parameter

Arrays = dict[str, NDArray]


def _write_group(group: Any, arrays: Arrays, parameters: Mapping[str, Parameter]) -> None:
    def axis(name: str, values: Sequence | NDArray) -> str:
        name += "_axis" * (name in arrays)
        if name not in group.dimensions:
            group.dimensions[name] = len(values)
            text = isinstance(values[0], str)
            kind = h5py.string_dtype() if text else np.int64
            group.create_variable(
                name, (name,), kind, data=np.array(values, object if text else int)
            )
        return name

    for name, values in arrays.items():
        axes = [axis("chain", range(values.shape[0])), axis("draw", range(values.shape[1]))]
        parameter = parameters.get(name)
        if parameter and parameter.labels and parameter.axis:
            axes.append(axis(parameter.axis, parameter.labels))
        else:
            axes += [
                axis(f"{name}_dim_{d}", range(1, n + 1)) for d, n in enumerate(values.shape[2:])
            ]
        flag = values.dtype == bool
        variable = group.create_variable(
            name, axes, data=values.astype(np.int8) if flag else values
        )
        if flag:
            variable.attrs["dtype"] = "bool"
    group.attrs["inference_library"] = "likelynet"
    group.attrs["inference_library_version"] = __version__


def _write_latent(group: Any, latent: Sequence[Arrays]) -> None:
    """Each array has axes of its own, since their lengths can differ from chain to chain."""
    for chain, arrays in enumerate(latent):
        for name, values in arrays.items():
            axes = {f"{name}_{chain}_dim_{d}": size for d, size in enumerate(values.shape)}
            for axis, size in axes.items():
                group.dimensions[axis] = size
            variable = group.create_variable(f"{name}_{chain}", list(axes), data=values)
            variable.attrs["chain"] = chain


def _read_latent(group: Any, chains: int) -> list[Arrays]:
    latent: list[Arrays] = [{} for _ in range(chains)]
    for key, item in group.items():
        if "chain" in item.attrs:
            name, _, chain = key.rpartition("_")
            latent[int(chain)][name] = item[()]
    return latent


def write(
    path: StrPath,
    variables: Arrays,
    statistics: Arrays,
    latent: Sequence[Arrays],
    parameters: Sequence[Parameter],
    header: Mapping[str, Any],
) -> None:
    # Built in memory, because HDF5 can crash where Python would report a full disk.
    image = io.BytesIO()
    with h5netcdf.File(image, "w") as file:
        file.attrs["format_version"] = FORMAT_VERSION
        file.attrs["likelynet"] = json.dumps(header)
        _write_group(file.create_group("posterior"), variables, {p.name: p for p in parameters})
        _write_group(file.create_group("sample_stats"), statistics, {})
        if any(latent):
            _write_latent(file.create_group("latent"), latent)
    with atomic(path) as scratch:
        scratch.write_bytes(image.getbuffer())


def read(path: StrPath) -> tuple[Arrays, Arrays, list[Arrays], dict[str, Any]]:
    """The variables, the sampler's statistics, each chain's latent arrays, and the header."""
    try:
        # As a stream, because HDF5 refuses a path that ArviZ holds open with other flags.
        with open(path, "rb") as stream, h5py.File(stream, "r") as file:
            require_known_version(int(np.ravel(file.attrs["format_version"])[0]), path)
            variables, statistics = (
                {name: item[()] for name, item in file[group].items() if item.ndim > 1}
                for group in ("posterior", "sample_stats")
            )
            header = json.loads(file.attrs["likelynet"])
            latent = _read_latent(file.get("latent", {}), len(header["chains"]))
    except (OSError, KeyError) as error:
        raise unreadable(path, error) from error
    if "diverging" in statistics:
        statistics["diverging"] = statistics["diverging"].astype(bool)
    return variables, statistics, latent, header
