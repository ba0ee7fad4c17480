"""Panels that set the measurements beside replicates drawn from the fitted model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator, NullLocator, StrMethodFormatter

from likelynet.report.figures.style import BLUE, GREY, INK, ORANGE, SKY, say_empty

_POINTS_SHOWN = 500
_TICKS_SHOWN = 7


def _diagonal(axes: Axes, low: float, high: float) -> None:
    margin = 0.06 * (high - low) or 0.5
    limits = (low - margin, high + margin)
    axes.plot(limits, limits, color=INK, linestyle=":", linewidth=0.9, zorder=0.5)
    axes.set(xlim=limits, ylim=limits)
    axes.set_box_aspect(1)


def write_in_corner(axes: Axes, text: str) -> None:
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1.5}
    axes.text(0.97, 0.04, text, ha="right", va="bottom", bbox=box, transform=axes.transAxes)


def draw_discrepancy(axes: Axes, table: pd.DataFrame, column: str) -> None:
    """The discrepancy of a replicate, in `column`, against that of the data, for some draws."""
    rows = np.linspace(0, len(table) - 1, min(len(table), _POINTS_SHOWN)).astype(int)
    x, y = table["observed"].to_numpy(float)[rows], table[column].to_numpy(float)[rows]
    finite = np.isfinite(x) & np.isfinite(y)
    if not finite.any():
        return say_empty(axes, "No discrepancy is finite")
    x, y = x[finite], y[finite]
    for side, colour, marker in (y <= x, GREY, "o"), (y > x, BLUE, "^"):
        sns.scatterplot(
            x=x[side], y=y[side], color=colour, marker=marker, s=11, alpha=0.7, linewidth=0, ax=axes
        )
    _diagonal(axes, min(x.min(), y.min()), max(x.max(), y.max()))
    axes.locator_params(nbins=4)
    axes.set(xlabel="Discrepancy of the data", ylabel="Discrepancy of a replicate")


def draw_predicted(axes: Axes, examples: Mapping[str, Any]) -> None:
    """Replicated against observed values, shaded by how often each combination came up."""
    x, y, times = (np.array(examples[key], float) for key in ("observed", "replicated", "pairs"))
    if not len(x):
        return say_empty(axes, "Nothing was measured")
    order = np.argsort(times, kind="stable")
    top = max(x.max(), y.max())
    shades = sns.blend_palette(["#3D9BD6", "#0B4F86", "black"], as_cmap=True)
    norm = LogNorm(1, max(times.max(), 10))
    size = 14 if top > 10 else 70
    dots = axes.scatter(
        x[order], y[order], c=times[order], s=size, cmap=shades, norm=norm, linewidths=0
    )
    dots.set_rasterized(len(x) > 5000)
    _diagonal(axes, 0, top)
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(4, integer=True))
    key = axes.inset_axes((1.04, 0, 0.045, 1))
    bar = axes.figure.colorbar(dots, cax=key, label="Times in five replicates", format="{x:,.0f}")
    bar.minorticks_off()
    bar.outline.set_visible(False)
    axes.set(xlabel="Observed count", ylabel="Replicated count")


def _draw_against_band(axes: Axes, check: Mapping[str, Any]) -> None:
    observed, mean, lower, upper = (
        np.atleast_1d(np.array(check[key], float)) for key in ("observed", "mean", "lower", "upper")
    )
    places = np.arange(len(observed))
    width = min(9, 90 / len(places))
    axes.vlines(places, lower, upper, color=SKY, linewidth=width, label="Replicates, 95%")
    axes.plot(places, mean, "_", color=BLUE, markersize=width, markeredgewidth=1.2)
    style: dict[str, Any] = {"linestyle": "", "markersize": 3.5, "markeredgewidth": 0.5}
    outside = (observed < lower) | (observed > upper)
    for side, marker, colour, name in (
        (~outside, "o", INK, "Data"),
        (outside, "D", ORANGE, "Data, outside"),
    ):
        if side.any():
            axes.plot(
                places[side],
                observed[side],
                marker=marker,
                color=colour,
                mec=INK,
                label=name,
                **style,
            )
    axes.set_xlim(-0.7, len(places) - 0.3)


def draw_histogram_check(axes: Axes, check: Mapping[str, Any], value: str, unit: str) -> None:
    """An observed histogram of `value` against the range of its replicates."""
    if not len(check["observed"]):
        return say_empty(axes, "Nothing was measured")
    _draw_against_band(axes, check)
    names = [f"{low:,}" for low in check["low"]]
    names[-1] += "+"
    step = -(-len(names) // _TICKS_SHOWN)
    places = [*range(0, len(names) - step, step), len(names) - 1]
    axes.set_xticks(places, [names[place] for place in places])
    if len(names[-1]) > 5:
        axes.tick_params("x", labelrotation=45)
    if check["low"][:-1] != check["high"][:-1]:
        value += " (start of each bin)"
    highest = max(*check["upper"], *check["observed"], 1)
    if highest > 200:
        axes.set_yscale("symlog", linthresh=1, linscale=0.4)
        axes.yaxis.set_minor_locator(NullLocator())
        axes.set_ylim(-0.3, highest * 2)
    else:
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.set(xlabel=value, ylabel=unit)


def draw_share_check(axes: Axes, check: Mapping[str, Any], name: str) -> None:
    _draw_against_band(axes, check)
    axes.set(xticks=[], ylabel=name)
    axes.margins(y=0.3)
