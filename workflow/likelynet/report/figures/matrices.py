"""Panels that show a column of edges.csv as a matrix."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.patches import Rectangle

from likelynet.core.arrays import Floats, Ints
from likelynet.report.figures.lettering import lettering
from likelynet.report.figures.selection import edges_among, outward_order
from likelynet.report.figures.style import SHADES, SIGNED_SHADES
from likelynet.results.analysis import Analysis

MOST_PER_SIDE = 100
_INFERRED = ("probability", "strength")
_NO_VALUE = "#C8C8C8"
_SHADES_FROM_WHITE = sns.blend_palette(["white", *SHADES(np.linspace(0.12, 0.9, 7))], as_cmap=True)


@dataclass(frozen=True)
class Matrix:
    """Some pairs as a grid. `rows` and `columns` are positions in `labels`."""

    labels: list[str]
    rows: Ints
    columns: Ints
    edges: pd.DataFrame
    mirrored: bool
    cropped: bool

    def values(self, column: str) -> Floats:
        """The column's values. A pair with no row is 0, and one with no value is NaN."""
        value = self.edges[column].to_numpy(float)
        status = self.edges["status"].to_numpy()
        blank = status == "impossible" if column in _INFERRED else status != "observed"
        grid = np.zeros((len(self.labels),) * 2)
        np.fill_diagonal(grid, np.nan)
        i, j = self.edges["i"].to_numpy(), self.edges["j"].to_numpy()
        grid[i, j] = np.where(blank, np.nan, value)
        if self.mirrored:
            grid[j, i] = grid[i, j]
        return grid[np.ix_(self.rows, self.columns)]


def matrix_of(analysis: Analysis) -> Matrix:
    size, split = len(analysis.nodes), analysis.ties["rows"]
    if split is None:
        chosen = (
            np.arange(size) if size <= MOST_PER_SIDE else outward_order(analysis)[:MOST_PER_SIDE]
        )
        rows = columns = np.arange(len(chosen))
    else:
        # Sorted by degree, which shows nestedness, and with the shorter side as the rows.
        order = np.argsort(-analysis.nodes["expected_degree"].to_numpy(float), kind="stable")
        sides = order[order < split][:MOST_PER_SIDE], order[order >= split][:MOST_PER_SIDE]
        short, long = sorted(sides, key=len)
        chosen = np.r_[short, long]
        rows, columns = np.arange(len(short)), np.arange(len(short), len(chosen))
    labels = list(analysis.nodes["node"].iloc[chosen])
    mirrored = split is not None or not analysis.ties["directed"]
    return Matrix(
        labels, rows, columns, edges_among(analysis, chosen), mirrored, len(chosen) < size
    )


def _scale(column: str, values: Floats, top: float | None) -> dict[str, Any]:
    if top:
        return {"cmap": _SHADES_FROM_WHITE, "norm": PowerNorm(0.5, 0, top)}
    reach = float(np.abs(np.nan_to_num(values)).max()) or 1.0
    if column == "residual":
        return {"cmap": SIGNED_SHADES, "vmin": -reach, "vmax": reach}
    if column == "probability":
        return {"cmap": _SHADES_FROM_WHITE, "vmin": 0, "vmax": 1}
    # A few huge counts would turn all the others white.
    return {"cmap": _SHADES_FROM_WHITE, "norm": PowerNorm(1 if reach <= 50 else 0.4, 0, reach)}


def draw_matrix(
    axes: Axes,
    matrix: Matrix,
    column: str,
    key: str,
    most_labels: int = 32,
    top: float | None = None,
) -> None:
    """Row r and column c cover the unit square from (c, r). Cells with no value are grey.

    `top` gives the darkest shade, for panels that share a scale.
    """
    values = matrix.values(column)
    scale = _scale(column, values, top)
    if max(values.shape) <= 32:
        scale |= {"edgecolors": "#F2F2F2", "linewidth": 0.3}
    cells = axes.pcolormesh(np.ma.masked_invalid(values), **scale)
    cells.set_rasterized(values.size > 2000)
    axes.set(facecolor=_NO_VALUE, aspect="equal", ylim=(len(values), 0))
    axes.spines[:].set(visible=True, linewidth=0.5, color="#888888")
    axes.tick_params(length=0, pad=2)
    for axis, places in (axes.xaxis, matrix.columns), (axes.yaxis, matrix.rows):
        if len(places) > most_labels:
            axis.set_ticks([])
            continue
        shown = lettering(matrix.labels[place] for place in places)
        upright = axis is axes.xaxis and (max(map(len, shown.texts)) > 2 or len(places) > 16)
        axis.set_ticks(
            np.arange(len(places)) + 0.5,
            shown.texts,
            fontfamily=shown.families,
            fontsize=7 if max(values.shape) <= 16 else 5.5,
            rotation=90 if upright else 0,
        )
    thickness = 0.045 * min(1, len(values) / values.shape[1] * 1.5)
    bar = axes.figure.colorbar(cells, cax=axes.inset_axes((1.03, 0, thickness, 1)), label=key)
    bar.outline.set_linewidth(0.4)
    bar.ax.locator_params(nbins=5)


def mark_pair(axes: Axes, matrix: Matrix, pair: tuple[str, str], colour: str) -> None:
    """Outline both cells of a pair in a square matrix."""
    first, second = map(matrix.labels.index, pair)
    for corner in (first, second), (second, first):
        axes.add_patch(Rectangle(corner, 1, 1, fill=False, edgecolor=colour, linewidth=2, zorder=3))
