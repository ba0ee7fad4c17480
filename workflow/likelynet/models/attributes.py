"""Node attributes as groups and as numbers."""

import re
from collections.abc import Sequence

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements

UNKNOWN = "unknown"


def _natural(value: str) -> tuple[int, float, str]:
    try:
        return 0, float(value), value
    except ValueError:
        return 1 if value else 2, 0, value


def levels(values: Sequence[str]) -> tuple[list[str], Ints]:
    """The distinct values, numbers in order and "" last, and each value's place among them."""
    names = sorted(set(values), key=_natural)
    place = {name: index for index, name in enumerate(names)}
    return names, np.array([place[value] for value in values], np.int64)


def numbers(data: Measurements, name: str) -> Floats:
    """An attribute as numbers, NaN where it is unknown."""
    names, codes = levels(data.attribute(name))
    for index, value in enumerate(names):
        if value and (_natural(value)[0] or not np.isfinite(float(value))):
            node = data.labels[int((codes == index).argmax())]
            raise UserError(f"The attribute '{name}' must be a number, but '{node}' has '{value}'.")
    return np.array([float(value or "nan") for value in names])[codes]


def rate_terms(
    data: Measurements, covariates: Sequence[str], reporters: Ints
) -> tuple[tuple[str, ...], Floats]:
    """The names and centred columns of the terms that explain the reporters' rates.

    A number is scaled to unit standard deviation. A category is set against its first level.
    """
    if covariates and reporters.max(initial=0) >= data.size:
        raise UserError("`rate_covariates` are node attributes, and some reporters are not nodes.")
    columns: dict[str, np.ndarray] = {}
    for covariate in covariates:
        factor = re.fullmatch(r"factor\((.*)\)", covariate)
        name = factor[1].strip() if factor else covariate
        attribute = data.attribute(name)
        names, codes = levels([attribute[node] for node in reporters])
        if len([value for value in names if value]) < 2:
            raise UserError(f"rate_covariates: '{name}' does not vary among the reporters.")
        words = [value for value in names if _natural(value)[0] == 1]
        if words and not factor and not _natural(names[0])[0]:
            raise UserError(
                f"rate_covariates: '{name}' holds numbers, but also '{words[0]}'. Correct it, list "
                f"it under the dataset's `unknown`, or write factor({name}) for categories."
            )
        if factor or words:
            for index, value in enumerate(names[1:], 1):
                columns[f"{name}={value or UNKNOWN}"] = codes == index
            continue
        values = numbers(data, name)[reporters]
        columns[f"{name} (per sd)"] = np.nan_to_num(
            (values - np.nanmean(values)) / np.nanstd(values)
        )
        if np.isnan(values).any():
            columns[f"{name}={UNKNOWN}"] = np.isnan(values)
    matrix = np.array(list(columns.values()), float).reshape(len(columns), len(reporters)).T
    return tuple(columns), matrix - matrix.mean(0) if len(matrix) else matrix
