"""Panels that show whether the chains agree. Draws are arrays of chains by iterations."""

from collections.abc import Mapping

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from likelynet.core.arrays import Floats
from likelynet.report.figures.lettering import lettering, symbol
from likelynet.report.figures.style import GREY, colours

_POINTS_SHOWN = 500


def _shown(draws: Floats) -> slice:
    return slice(None, None, max(1, draws.size // _POINTS_SHOWN))


def keys(chains: int) -> list[Line2D]:
    return [
        Line2D([], [], color=colour, marker="o", markersize=3, label=f"Chain {number}")
        for number, colour in enumerate(colours(chains), 1)
    ]


def draw_log_probability(axes: Axes, log_probability: Floats) -> None:
    """The chains one after another, so that one stuck in another mode stands out as a step."""
    chains, length = log_probability.shape
    kept = _shown(log_probability)
    for chain, colour in enumerate(colours(chains)):
        steps = chain * length + np.arange(length)[kept]
        values = log_probability[chain, kept]
        sns.scatterplot(x=steps, y=values, color=colour, s=7, linewidth=0, ax=axes)
        if chain:
            axes.axvline(chain * length, color=GREY, linestyle=":", linewidth=0.8)
    named = np.arange(0, chains, -(-chains // 8))
    axes.set_xticks((named + 0.5) * length, [str(chain + 1) for chain in named])
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set(xlabel="Draws in order, by chain", ylabel="Log posterior probability")


def _name_axis(axes: Axes, parameter: str) -> None:
    term = parameter.startswith("effect[")
    name = lettering([parameter[7:-1] if term else symbol(parameter)])
    axes.set_xlabel(name.texts[0], fontfamily=name.families)
    axes.xaxis.set_major_locator(MaxNLocator(3))


def draw_marginal(axes: Axes, parameter: str, draws: Floats) -> None:
    """One histogram for each chain, on common bins."""
    bins = np.histogram_bin_edges(draws, 20)
    for values, colour in zip(draws, colours(len(draws)), strict=True):
        axes.stairs(np.histogram(values, bins)[0], bins, color=colour, linewidth=1)
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)
    _name_axis(axes, parameter)


def draw_pair_plot(figure: FigureBase, parameters: Mapping[str, Floats]) -> None:
    """Each parameter against each other below the diagonal, and alone on it."""
    names = list(parameters)
    grid = figure.subplots(len(names), len(names), sharex="col", squeeze=False)
    for (row, column), axes in np.ndenumerate(grid):
        x, y = parameters[names[column]], parameters[names[row]]
        if column > row:
            axes.remove()
            continue
        if column == row:
            draw_marginal(axes, names[row], x)
        else:
            kept = _shown(x)
            shades = np.repeat(colours(len(x)), x[:, kept].shape[1], axis=0)
            # Shuffled, so that the last chain does not hide the others.
            order = np.random.default_rng(0).permutation(len(shades))
            x, y = x[:, kept].ravel()[order], y[:, kept].ravel()[order]
            sns.scatterplot(x=x, y=y, c=shades[order], s=5, linewidth=0, ax=axes)
            _name_axis(axes, names[column])
            axes.set_ylabel(symbol(names[row]))
            axes.yaxis.set_major_locator(MaxNLocator(3))
        axes.label_outer()
